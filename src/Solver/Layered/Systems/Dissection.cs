using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>
/// Nested dissection of the body along interval edges. A node eliminates the unknowns on its cut, or at a leaf all that are left,
/// and passes on their effect to those that it shares with the rest of the body.
/// </summary>
/// <param name="Unknowns">Its own, then the shared ones in the order of its parent's.</param>
/// <param name="Places">Where each shared unknown is among its parent's.</param>
internal sealed record Dissection(Box Region, int[] Unknowns, int[] Places, Dissection[] Children)
{
    private const int LeafUnknowns = 160;

    public int Own => Unknowns.Length - Places.Length;

    /// <summary>The doubles in the factor of this part of the tree.</summary>
    public long Entries { get; } = (long)(Unknowns.Length - Places.Length) * Unknowns.Length + Children.Sum(child => child.Entries);

    /// <param name="free">1 for each unknown, 0 for a feature that is fixed or in empty space.</param>
    public static Dissection Of(TensorSpace space, IReadOnlyList<Box> body, double[] free) => Of(space, body, [], [.. free.Select(one => one != 0)]);

    private static Dissection Of(TensorSpace space, IReadOnlyList<Box> solids, int[] parents, bool[] unclaimed)
    {
        Box region = Box.Around(solids);
        IndexRange[] block = space.FunctionsOn(region);
        int[] places = Within(space, block, parents);
        var (axis, cut) = BestCut(space, region, block);
        IndexRange[] claimed = axis < 0 ? block : space.FunctionsOn(region.With(axis, Interval.Point(cut)));
        var own = new List<int>();
        for (int c = 0; c < space.Components; c++)
        {
            space.ForEachRun(claimed, c, (start, _) =>
            {
                for (int n = start; n < start + claimed[0].Count; unclaimed[n++] = false)
                {
                    if (unclaimed[n]) own.Add(n);
                }
            });
        }

        int[] unknowns = [.. own, .. places.Select(place => parents[place])];
        Dissection Half(Interval span) => Of(space, [.. solids.Select(solid => solid.Within(region.With(axis, span))).OfType<Box>()], unknowns, unclaimed);
        return new(region, unknowns, places, axis < 0 ? [] : [Half(new(region[axis].Lo, cut)), Half(new(cut, region[axis].Hi))]);
    }

    private static int[] Within(TensorSpace space, IndexRange[] block, int[] unknowns)
    {
        var places = new List<int>();
        for (int place = 0; place < unknowns.Length; place++)
        {
            var (line, i) = Math.DivRem(unknowns[place] % space.Size, space.X.Count);
            var (k, j) = Math.DivRem(line, space.Y.Count);
            if ((uint)(i - block[0].First) < block[0].Count && (uint)(j - block[1].First) < block[1].Count && (uint)(k - block[2].First) < block[2].Count) places.Add(place);
        }

        return [.. places];
    }

    /// <summary>The edge nearest the middle of the axis with the most functions, which has the smallest cut. The axis is −1 for a leaf.</summary>
    private static (int Axis, double At) BestCut(TensorSpace space, Box region, IndexRange[] block)
    {
        if (block[0].Count * block[1].Count * block[2].Count * space.Components <= LeafUnknowns) return (-1, 0);
        foreach (int axis in Enumerable.Range(0, 3).OrderByDescending(axis => block[axis].Count))
        {
            var (low, high) = space[axis].EdgesAround(region[axis]);
            if (high - low < 2) continue;
            int edge = Enumerable.Range(low + 1, high - low - 1).MinBy(e => Math.Abs(2 * (space[axis].RampAt(e) - block[axis].First) + 1 - block[axis].Count));
            return (axis, space[axis].Edges[edge]);
        }

        return (-1, 0);
    }
}
