using System.Runtime.CompilerServices;
using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Fields;

/// <summary>The true maximum of a function over boxes: sampled first, then zoomed in on wherever a higher value could hide.</summary>
internal static class PeakSearch
{
    private const int MaxSummits = 12;
    private const int Zooms = 5;
    private const int ZoomPoints = 7;

    /// <summary>A function, and its values on a grid fine enough to show each of its summits.</summary>
    public sealed record Sample(Func<Grid, double[]> Function, Grid Grid, double[] Values);

    /// <summary>The maximum for a sign of 1, the minimum for −1, and where it is.</summary>
    public static (double Value, Point At) Extreme(IReadOnlyList<Sample> samples, int sign)
    {
        var (best, at) = samples.Select(sample => Best(sample.Grid, sample.Values, sign)).MaxBy(found => found.Value);
        var summits = samples.SelectMany(sample => Summits(sample, sign, best)).OrderByDescending(summit => summit.Bound).Take(MaxSummits).ToList();
        foreach (var (sample, index, bound) in summits)
        {
            if (bound > best && Zoom(sample, index, sign) is var zoomed && zoomed.Value > best) (best, at) = zoomed;
        }

        return (sign * best, at);
    }

    private static int IndexOfBest(double[] values, int sign) => Math.Max(0, Array.IndexOf(values, sign > 0 ? values.Max() : values.Min()));

    private static (double Value, Point At) Best(Grid grid, double[] values, int sign) =>
        IndexOfBest(values, sign) is var index ? (sign * values[index], grid.PointAt(index)) : default;

    /// <summary>Local maxima of the sample, each with a generous bound: its value plus half the drop to its neighbours along each axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(Sample Sample, int Index, double Bound)> Summits(Sample sample, int sign, double best)
    {
        var summits = new List<(Sample, int, double)>();
        var (grid, values) = (sample.Grid, sample.Values);
        double floor = best - (values.Max() - values.Min()) / 4;
        for (int n = 0; n < values.Length; n++)
        {
            double value = sign * values[n], bound = value;
            if (value < floor) continue;
            for (int axis = 0; axis < 3; axis++)
            {
                int i = grid.IndexAlong(axis, n), stride = grid.Stride(axis);
                double before = i > 0 ? sign * values[n - stride] : value, after = i + 1 < grid[axis].Length ? sign * values[n + stride] : value;
                bound += before > value || after > value ? double.NegativeInfinity : (value - Math.Min(before, after)) / 2;
            }

            if (bound > best) summits.Add((sample, n, bound));
        }

        return summits;
    }

    private static (double Value, Point At) Zoom(Sample sample, int index, int sign)
    {
        Grid grid = sample.Grid;
        double[] values = sample.Values;
        for (int zoom = 0; zoom < Zooms; zoom++)
        {
            var (coarse, centre) = (grid, index);
            grid = Grid.Of(grid.Within, axis => Around(coarse[axis], coarse.IndexAlong(axis, centre)));
            values = sample.Function(grid);
            index = IndexOfBest(values, sign);
        }

        return Best(grid, values, sign);
    }

    private static double[] Around(double[] points, int i)
    {
        var span = new Interval(points[Math.Max(i - 1, 0)], points[Math.Min(i + 1, points.Length - 1)]);
        return span.IsPoint ? [span.Lo] : [.. Enumerable.Range(0, ZoomPoints).Select(k => span.At(k / (ZoomPoints - 1.0)))];
    }
}
