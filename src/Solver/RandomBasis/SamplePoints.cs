using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Shapes;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>Integration points in one box or face, with their weights.</summary>
internal sealed record SamplePoints(Box Region, Point[] Points, double[] Weights)
{
    private const int FewestPoints = 64;

    /// <summary>The paper's rules. A box gets its share of the points by volume, and a face as many as the whole body would show it.</summary>
    public static SamplePoints Spread(Box region, Box bounds, Quadrature rule, int total, long seed)
    {
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => !region[axis].IsPoint)];
        double share = axes.Aggregate(1.0, (product, axis) => product * region[axis].Length / bounds[axis].Length);
        int count = Math.Max(FewestPoints, (int)Math.Round(share * (region.IsFace ? total / 4.0 : total)));
        if (rule == Quadrature.Grid)
        {
            double density = Math.Pow(count / share, 1.0 / axes.Length);
            return Tensor(region, axis => Midpoints(region[axis], Math.Max(2, (int)Math.Round(density * region[axis].Length / bounds[axis].Length))));
        }

        var sobol = new SobolSequence(3, seed);
        var random = new SeededNumbers(~seed);
        double Coordinate(int i, int axis) => region[axis].At(rule == Quadrature.Sobol ? sobol[i, axis] : random.Uniform(i, axis));
        Point[] points = [.. Enumerable.Range(0, count).Select(i => new Point(Coordinate(i, 0), Coordinate(i, 1), Coordinate(i, 2)))];
        return new(region, points, [.. Enumerable.Repeat(region.Measure / count, count)]);
    }

    public static SamplePoints Tensor(Box region, Func<int, GaussRule> along)
    {
        GaussRule[] rules = [along(0), along(1), along(2)];
        var grid = Grid.Of(region, axis => rules[axis].Nodes);
        return new(region, [.. Enumerable.Range(0, grid.Count).Select(grid.PointAt)], GaussRule.TensorWeights(rules));
    }

    /// <summary>weight·coefficient at each point.</summary>
    public double[] Weighted(Coefficient coefficient) =>
        [.. Points.Select((point, i) => Weights[i] * (coefficient.Shape is null ? coefficient.Scale : coefficient.On(Grid.At(point, Region))[0]))];

    private static GaussRule Midpoints(Interval span, int count) => span.IsPoint
        ? GaussRule.Over(span, 1)
        : new([.. Enumerable.Range(0, count).Select(i => span.At((i + 0.5) / count))], [.. Enumerable.Repeat(span.Length / count, count)]);
}
