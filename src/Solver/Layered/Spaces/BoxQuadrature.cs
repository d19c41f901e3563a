using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Shapes;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>Integration of a shape against the features, over a box that need not follow the intervals.</summary>
internal static class BoxQuadrature
{
    /// <summary>Gauss nodes on each piece of a span, enough for the shape times one function or two.</summary>
    public static GaussRule Along(AxisSpace space, Interval span, int shapeDegree, int factors) => span.IsPoint
        ? GaussRule.Over(span, 1)
        : GaussRule.Join([.. span.CutAt(space.Edges).Select(piece =>
        {
            int share = Math.Min(shapeDegree, (int)(1.5 * shapeDegree * piece.Length / span.Length) + 4);
            return GaussRule.Over(piece, (factors * space.Degrees[space.EdgesAround(piece).Low] + share) / 2 + 1);
        })]);

    /// <summary>Where to sample a shape along an axis, and the integral of each function that each sample is multiplied by.</summary>
    public static (double[] Points, AxisTable Table) ForLoad(AxisSpace space, int axis, Interval span, Shape? shape, int degree, bool slope)
    {
        // Where the shape is constant in steps, one sample stands for a whole tile and the integrals are exact.
        double[]? steps = shape is null || !shape.VariesAlong(axis) ? [] : shape.Steps(axis);
        Interval[] tiles = span.CutAt(steps ?? []);
        GaussRule[] rules = [.. tiles.Select(tile => Along(space, tile, steps is null ? degree : 0, 1))];
        GaussRule all = rules.Length == 1 ? rules[0] : GaussRule.Join(rules);
        AxisTable table = space.Tabulate(all.Nodes, span, slope);
        double[] points = steps is null ? all.Nodes : [.. tiles.Select(tile => tile.Centre)], sums = new double[points.Length * table.Functions.Count];
        for (int tile = 0, q = 0; tile < rules.Length; tile++)
        {
            for (int end = q + rules[tile].Nodes.Length; q < end; q++)
            {
                for (int f = 0; f < table.Functions.Count; f++) sums[f * points.Length + (steps is null ? q : tile)] += all.Weights[q] * table.Values[f * table.Points + q];
            }
        }

        return (points, new(sums, points.Length, table.Functions));
    }
}
