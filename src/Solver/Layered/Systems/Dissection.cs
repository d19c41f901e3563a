using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>Nested dissection of the body along interval edges. A node owns the unknowns on its cut, or at a leaf all that are left.</summary>
internal sealed class Dissection(Box region, int[] unknowns, int[] places, Dissection[] halves) : Front(unknowns, places, [.. halves])
{
    private const int LeafUnknowns = 160;

    /// <param name="free">1 for each unknown, 0 for a feature that is fixed or in empty space.</param>
    public static Dissection Of(TensorSpace space, IReadOnlyList<Box> body, double[] free) => Of(space, body, [], [.. free.Select(one => one != 0)]);

    /// <summary>The stiffness of a form, shared out among the leaves.</summary>
    public FrontalMatrix MatrixOf(TensorSpace space, IReadOnlyList<Term> stiffness, IReadOnlyList<Box> body)
    {
        // A face goes with the solid behind it, so that exactly one leaf takes each part of it.
        (Term, Box)[] owned = [.. stiffness.SelectMany(term => term.Region.IsFace
            ? body.Where(solid => term.Region.Within(solid) is not null).Select(solid => (term with { Region = term.Region.Within(solid)!.Value }, solid))
            : [(term, term.Region)])];
        Dictionary<Front, IEnumerable<Term>> byLeaf = [];
        ShareOut(owned, byLeaf);
        return new(this, space.Shape, leaf => KroneckerProducts.Of(space, byLeaf[leaf]));
    }

    private void ShareOut((Term Term, Box Solid)[] terms, Dictionary<Front, IEnumerable<Term>> byLeaf)
    {
        terms = Array.FindAll(terms, pair => pair.Solid.Within(region) is { } part && (!pair.Term.Region.IsFace || pair.Term.Region.Within(part) is not null));
        if (halves.Length == 0) byLeaf[this] = terms.Select(pair => pair.Term with { Region = pair.Term.Region.Within(region)!.Value });
        foreach (Dissection half in halves) half.ShareOut(terms, byLeaf);
    }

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
            int edge = Enumerable.Range(low + 1, high - low - 1).MinBy(e => Math.Abs(2 * (space[axis].FunctionAt(e) - block[axis].First) + 1 - block[axis].Count));
            return (axis, space[axis].Edges[edge]);
        }

        return (-1, 0);
    }
}
