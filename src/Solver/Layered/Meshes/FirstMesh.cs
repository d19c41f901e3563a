using VmlfnSweep.Solver.Model;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>The mesh that the geometry and the materials suggest, before anything has been solved.</summary>
internal static class FirstMesh
{
    // A collar is cut a little wider than the best ramp, since the richer space has a parabola there.
    private const double CollarWidening = 1.5;

    // An edge within this share of a collar's width from its rim serves as the rim.
    private const double NearRim = 0.6;

    // Heat spreads sideways over about the body's thickness. Intervals longer than this share of it start as parabolas.
    private const double ParabolaFrom = 0.7;

    // Straight lines lock a plate against bending, unless they are shorter than this share of its thickness.
    private const double BendingFrom = 0.3;

    // A layer that makes up this share of the thickness thins and thickens as it bends, which takes a parabola.
    private const double ThickLayer = 0.3;
    private const double ThickLayerOfField = 0.1;

    public static AxisMesh Along(int axis, Skeleton skeleton, int components, AccuracyGoal goal)
    {
        double[] edges = skeleton.Edges[axis];
        var mesh = AxisMesh.Plain(edges);
        if (edges.Length == 2) return mesh.WithDegrees(_ => 2);
        double thickness = skeleton.Edges[2][^1] - skeleton.Edges[2][0];
        if (goal == AccuracyGoal.Field)
        {
            if (components > 1) return mesh.WithDegrees(span => axis < 2 || span.Length > ThickLayerOfField * thickness ? 2 : 1);
            foreach (var (rimAxis, at, width) in skeleton.ErrorWeights.CollarRims)
            {
                if (rimAxis == axis) mesh = mesh.CutAt(at, NearRim * width);
            }

            return mesh;
        }

        if (components > 1) return mesh.WithDegrees(span => span.Length > (axis < 2 ? BendingFrom : ThickLayer) * thickness ? 2 : 1);
        foreach (Collar collar in skeleton.Collars[axis])
        {
            double width = CollarWidening * collar.Width;
            mesh = mesh.CutAt(collar.Edge + width, NearRim * Math.Abs(width));
        }

        return mesh.WithDegrees(span => axis < 2 && span.Length > ParabolaFrom * thickness ? 2 : 1);
    }
}
