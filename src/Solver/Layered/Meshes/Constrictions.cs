using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>A place near which intervals must be about this short. They may grow fourfold with each step away from it.</summary>
internal sealed record Focus(int Axis, double At, double Size);

/// <summary>Finds the small rectangles that heat must pass through: contacts between layers, and patches of the boundary.</summary>
internal sealed class Constrictions(Box bounds)
{
    // Of several foci at one place, only the smallest matters.
    private readonly Dictionary<double, double>[] sizes = [[], [], []];

    public List<Focus> Of(Conductor[] solids, Box[] faces)
    {
        List<Box> below = [];
        foreach (IGrouping<double, Conductor> layer in solids.GroupBy(solid => solid.Box.Z.Lo))
        {
            List<Box> above = IslandsOfMaterial([.. layer]);
            foreach (Box lower in below)
            {
                Box top = lower.FaceOn(new(2, true));
                foreach (Box upper in above)
                {
                    if (top.Within(upper) is { } contact) Add(contact);
                }
            }

            below = above;
        }

        static Box PlaneOf(Box face) => face with { X = face.X.IsPoint ? face.X : default, Y = face.Y.IsPoint ? face.Y : default };
        foreach (IGrouping<Box, Box> plane in faces.GroupBy(PlaneOf))
        {
            foreach (Box patch in Islands([.. plane])) Add(patch);
        }

        var foci = new List<Focus>();
        for (int axis = 0; axis < 3; axis++)
        {
            foreach (var (at, size) in sizes[axis]) foci.Add(new(axis, at, size));
        }

        return foci;
    }

    /// <summary>An island of poor conductor that touches a better one is a slit. It carries no heat, and is left out.</summary>
    private static List<Box> IslandsOfMaterial(Conductor[] layer)
    {
        var islands = new List<Box>();
        foreach (IGrouping<double, Conductor> material in layer.GroupBy(solid => solid.Z))
        {
            foreach (Box island in Islands([.. material.Select(solid => solid.Box)]))
            {
                if (!Array.Exists(layer, solid => solid.Z > material.Key && solid.Box.Touches(island))) islands.Add(island);
            }
        }

        return islands;
    }

    /// <summary>The boxes around groups of boxes that touch. The array is reordered.</summary>
    private static List<Box> Islands(Box[] boxes)
    {
        var islands = new List<Box>();
        for (int first = 0, end; first < boxes.Length; first = end)
        {
            // Each box that joins the island is moved to its end.
            end = first + 1;
            for (int member = first; member < end; member++)
            {
                for (int other = end; other < boxes.Length; other++)
                {
                    if (!boxes[member].Touches(boxes[other])) continue;
                    (boxes[end], boxes[other]) = (boxes[other], boxes[end]);
                    end++;
                }
            }

            islands.Add(Box.Around(boxes[first..end]));
        }

        return islands;
    }

    /// <summary>A focus on each edge of a rectangle that is inside the body's bounds, and one on its own plane.</summary>
    private void Add(Box face)
    {
        double size = double.PositiveInfinity;
        for (int axis = 0; axis < 3; axis++)
        {
            if (!face[axis].IsPoint && face[axis] != bounds[axis]) size = Math.Min(size, face[axis].Length);
        }

        for (int n = 0; n < 6 && double.IsFinite(size); n++)
        {
            int axis = n / 2;
            double at = n % 2 == 0 ? face[axis].Lo : face[axis].Hi;
            bool isInside = at != bounds[axis].Lo && at != bounds[axis].Hi;
            if (face[axis].IsPoint || isInside) sizes[axis][at] = Math.Min(size, sizes[axis].GetValueOrDefault(at, size));
        }
    }
}
