using System.Collections.Concurrent;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>A dense table (points × functions, column-major) of the functions in a range.</summary>
internal sealed record AxisTable(double[] Values, int Points, IndexRange Functions)
{
    public AxisTable Times(AxisTable right, IDevice device)
    {
        double[] product = new double[Points * right.Functions.Count];
        device.Suiting((long)product.Length * right.Points).Multiply(new(Values, Points, right.Points), new(right.Values, right.Points, right.Functions.Count), new(product, Points, right.Functions.Count));
        return new(product, Points, right.Functions);
    }
}

/// <summary>
/// Continuous piecewise polynomials along one axis. Each function is 1 at its own node and 0 at the others,
/// and every edge is a node. Equal spaces are shared between designs, with all that has been worked out for them.
/// </summary>
internal sealed class AxisSpace
{
    private readonly int[] starts;
    private readonly ConcurrentDictionary<(Interval, bool, bool), SparseMatrix> matrices = new();

    private AxisSpace(double[] edges, int[] degrees)
    {
        (Edges, Degrees, starts) = (edges, degrees, new int[edges.Length]);
        for (int i = 0; i < degrees.Length; i++) starts[i + 1] = starts[i] + degrees[i];
        Nodes = new double[Count];
        for (int i = 0; i < degrees.Length; i++)
        {
            for (int k = 0; k <= degrees[i]; k++) Nodes[starts[i] + k] = this[i].At(IntervalFunctions.Of(degrees[i]).Nodes[k]);
        }
    }

    public double[] Edges { get; }

    public int[] Degrees { get; }

    /// <summary>Where each function is 1.</summary>
    public double[] Nodes { get; }

    public int Count => starts[^1] + 1;

    public Interval Span => new(Edges[0], Edges[^1]);

    public Interval this[int interval] => new(Edges[interval], Edges[interval + 1]);

    public static AxisSpace Of(double[] edges, int[] degrees, Workspace workspace)
    {
        long functions = degrees.Sum() + 1;
        long bytes = 4096 + 16 * functions * functions;
        return workspace.Vectors.Get((new Sequence<double>(edges), new Sequence<int>(degrees)), bytes, () => new AxisSpace(edges, degrees));
    }

    /// <summary>The space of the intervals that a span overlaps.</summary>
    public AxisSpace Over(Interval span, Workspace workspace)
    {
        var (low, high) = EdgesAround(span);
        return Of(Edges[low..(high + 1)], Degrees[low..high], workspace);
    }

    /// <summary>The function whose node is an edge.</summary>
    public int FunctionAt(int edge) => starts[edge];

    /// <summary>The first and last edge of the intervals that a span overlaps. They are equal for a point on an edge.</summary>
    public (int Low, int High) EdgesAround(Interval span)
    {
        int low = Array.BinarySearch(Edges, span.Lo), high = Array.BinarySearch(Edges, span.Hi);
        return (Math.Max(low >= 0 ? low : ~low - 1, 0), Math.Min(high >= 0 ? high : ~high, Degrees.Length));
    }

    /// <summary>The functions that are not zero on a span.</summary>
    public IndexRange FunctionsOn(Interval span) => FunctionsBetween(EdgesAround(span));

    public IndexRange FunctionsBetween((int Low, int High) edges) => new(starts[edges.Low], starts[edges.High] - starts[edges.Low] + 1);

    /// <summary>The part of an interval that lies in a span.</summary>
    public Interval PartOf(int interval, Interval span) => new(Math.Max(span.Lo, Edges[interval]), Math.Min(span.Hi, Edges[interval + 1]));

    /// <summary>An interval's functions, or their slopes, at a point.</summary>
    public void Evaluate(int interval, double at, bool slope, Span<double> values)
    {
        double length = Edges[interval + 1] - Edges[interval];
        IntervalFunctions.Of(Degrees[interval]).Evaluate((at - Edges[interval]) / length, slope, values);
        for (int k = 0; k <= Degrees[interval] && slope; k++) values[k] /= length;
    }

    /// <summary>∫ test·trial for every pair of an interval's functions, over its part in a span. Over a point it is their product there.</summary>
    /// <returns>A column-major matrix that must not be changed, and a factor for it.</returns>
    public (double[] Matrix, double Factor) ElementOf(int interval, Interval span, bool testSlope, bool trialSlope)
    {
        double length = Edges[interval + 1] - Edges[interval];
        if (span.Lo <= Edges[interval] && span.Hi >= Edges[interval + 1])
        {
            double factor = testSlope != trialSlope ? 1 : testSlope ? 1 / length : length;
            return (IntervalFunctions.Of(Degrees[interval]).Products(testSlope, trialSlope), factor);
        }

        int count = Degrees[interval] + 1;
        var rule = GaussRule.Over(PartOf(interval, span), count);
        double[] matrix = new double[count * count];
        Span<double> test = stackalloc double[count], trial = stackalloc double[count];
        for (int q = 0; q < rule.Nodes.Length; q++)
        {
            Evaluate(interval, rule.Nodes[q], testSlope, test);
            Evaluate(interval, rule.Nodes[q], trialSlope, trial);
            for (int n = 0; n < matrix.Length; n++) matrix[n] += rule.Weights[q] * test[n % count] * trial[n / count];
        }

        return (matrix, 1);
    }

    /// <summary>∫ test·trial over a span, for the functions there. At a single edge it is the product of the values.</summary>
    public SparseMatrix Products(Interval span, bool testSlope, bool trialSlope) =>
        matrices.GetOrAdd((span, testSlope, trialSlope), static (key, space) => space.Integrate(key.Item1, key.Item2, key.Item3), this);

    /// <summary>∫ over a span of each function there, or of its slope.</summary>
    public double[] Integrals(Interval span, bool slope)
    {
        var (low, high) = EdgesAround(span);
        if (low == high) return [1];
        double[] integrals = new double[starts[high] - starts[low] + 1];
        for (int i = low; i < high; i++)
        {
            // The functions add up to 1, so a row of products adds up to its own function's integral.
            var (matrix, factor) = ElementOf(i, span, slope, trialSlope: false);
            int count = Degrees[i] + 1;
            for (int n = 0; n < matrix.Length; n++) integrals[starts[i] - starts[low] + n % count] += factor * matrix[n];
        }

        return integrals;
    }

    /// <summary>The functions or their slopes at ascending points. On an edge, the slope is taken inside the given span.</summary>
    public PointTable At(double[] points, Interval within, bool slope)
    {
        var (low, high) = EdgesAround(within);
        if (low == high) (low, high) = low > 0 ? (low - 1, low) : (0, 1);
        int widest = 0;
        for (int i = low; i < high; i++) widest = Math.Max(widest, Degrees[i] + 1);
        var table = new PointTable(new IndexRange[points.Length], new double[points.Length * widest], widest);
        for (int q = 0, i = low; q < points.Length; q++)
        {
            while (i < high - 1 && points[q] >= Edges[i + 1]) i++;
            while (i > low && points[q] < Edges[i]) i--;
            int node = slope ? -1 : Nodes.AsSpan(starts[i], Degrees[i] + 1).IndexOf(points[q]);
            table.Functions[q] = node >= 0 ? new(starts[i] + node, 1) : new(starts[i], Degrees[i] + 1);
            if (node >= 0) table.Values[q * widest] = 1;
            else Evaluate(i, points[q], slope, table.Values.AsSpan(q * widest, widest));
        }

        return table;
    }

    /// <summary>The same as a dense matrix.</summary>
    public AxisTable Tabulate(double[] points, Interval within, bool slope) => At(points, within, slope).ToDense();

    /// <summary>The matrix that takes weights in another space to those of their interpolant in this one.</summary>
    public AxisTable Transfer(AxisSpace from) => from.Tabulate(Nodes, Span, slope: false);

    private SparseMatrix Integrate(Interval span, bool testSlope, bool trialSlope)
    {
        var (low, high) = EdgesAround(span);
        int order = starts[high] - starts[low] + 1;
        double[] dense = order == 1 ? [1] : new double[order * order];
        for (int i = low; i < high; i++)
        {
            var (matrix, factor) = ElementOf(i, span, testSlope, trialSlope);
            int count = Degrees[i] + 1, first = starts[i] - starts[low];
            for (int n = 0; n < matrix.Length; n++) dense[(first + n / count) * order + first + n % count] += factor * matrix[n];
        }

        return new(dense, order);
    }
}
