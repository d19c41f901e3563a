namespace VmlfnSweep.Solver.Geometry;

/// <summary>A body as few boxes, for work that does not care what they are made of.</summary>
internal static class Outline
{
    /// <summary>Boxes of one height that fill a rectangle become one, and so do such rectangles that lie on each other.</summary>
    /// <param name="boxes">Disjoint, with those of one height together, from the bottom up.</param>
    public static Box[] Of(IReadOnlyList<Box> boxes)
    {
        var merged = new List<Box>();
        for (int first = 0, end; first < boxes.Count; first = end)
        {
            var slice = new List<Box>();
            double volume = 0;
            for (end = first; end < boxes.Count && boxes[end].Z == boxes[first].Z; end++)
            {
                slice.Add(boxes[end]);
                volume += boxes[end].Measure;
            }

            Box hull = Box.Around(slice);
            if (volume < (1 - 1e-12) * hull.Measure) merged.AddRange(slice);
            else if (merged is [.., var below] && (below.X, below.Y, below.Z.Hi) == (hull.X, hull.Y, hull.Z.Lo)) merged[^1] = Box.Around([below, hull]);
            else merged.Add(hull);
        }

        return [.. merged];
    }
}
