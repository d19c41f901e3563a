using System.Collections.Concurrent;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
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
/// Continuous piecewise polynomials along one axis. Functions are numbered along it: a ramp at each edge, and each interval's waves
/// between its two ramps. Equal spaces are shared between designs, with all that has been worked out for them.
/// </summary>
internal sealed class AxisSpace
{
    private readonly int[] starts;
    private readonly ConcurrentDictionary<(int, int, bool, bool), SparseMatrix> matrices = new();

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

    /// <summary>An interpolation point for each function.</summary>
    public double[] Nodes { get; }

    public int Count => starts[^1] + 1;

    public Interval Span => new(Edges[0], Edges[^1]);

    public Interval this[int interval] => new(Edges[interval], Edges[interval + 1]);

    public static AxisSpace Of(double[] edges, int[] degrees, Workspace workspace)
    {
        long functions = degrees.Sum() + 1;
        return workspace.Vectors.Get((new Sequence<double>(edges), new Sequence<int>(degrees)), 4096 + 64 * functions * functions, () => new AxisSpace(edges, degrees));
    }

    /// <summary>The space of the intervals that a span overlaps.</summary>
    public AxisSpace Over(Interval span, Workspace workspace)
    {
        var (low, high) = EdgesAround(span);
        return Of(Edges[low..(high + 1)], Degrees[low..high], workspace);
    }

    /// <summary>The ramp that peaks at an edge.</summary>
    public int RampAt(int edge) => starts[edge];

    /// <summary>The first and last edge of the intervals that a span overlaps. They are equal for a point on an edge.</summary>
    public (int Low, int High) EdgesAround(Interval span)
    {
        int low = Array.BinarySearch(Edges, span.Lo), high = Array.BinarySearch(Edges, span.Hi);
        return (Math.Max(low >= 0 ? low : ~low - 1, 0), Math.Min(high >= 0 ? high : ~high, Degrees.Length));
    }

    /// <summary>The functions that are not zero on a span.</summary>
    public IndexRange FunctionsOn(Interval span) => FunctionsBetween(EdgesAround(span));

    public IndexRange FunctionsBetween((int Low, int High) edges) => new(starts[edges.Low], starts[edges.High] - starts[edges.Low] + 1);

    /// <summary>∫ test·trial between two edges, for the functions there. At a single edge it is the product of the values.</summary>
    public SparseMatrix Products((int Low, int High) edges, bool testSlope, bool trialSlope) =>
        matrices.GetOrAdd((edges.Low, edges.High, testSlope, trialSlope), static (key, space) => space.Integrate(key), this);

    /// <summary>The functions or their slopes at ascending points. On an edge, the slope is taken inside the given span.</summary>
    public AxisTable Tabulate(double[] points, Interval within, bool slope)
    {
        var (low, high) = EdgesAround(within);
        if (low == high) (low, high) = low > 0 ? (low - 1, low) : (0, 1);
        int IntervalOf(double x) => Math.Clamp(EdgesAround(Interval.Point(x)).Low, low, high - 1);
        IndexRange functions = FunctionsBetween((IntervalOf(points[0]), IntervalOf(points[^1]) + 1));
        double[] table = new double[points.Length * functions.Count];
        Span<double> buffer = stackalloc double[Degrees.Max() + 1];
        for (int q = 0; q < points.Length; q++)
        {
            int i = IntervalOf(points[q]);
            Span<double> values = buffer[..(Degrees[i] + 1)];
            IntervalFunctions.Evaluate((points[q] - Edges[i]) / this[i].Length * 2 - 1, slope, values);
            for (int k = 0; k < values.Length; k++) table[(starts[i] + k - functions.First) * points.Length + q] = values[k] * (slope ? 2 / this[i].Length : 1);
        }

        return new(table, points.Length, functions);
    }

    /// <summary>The matrix from values at the nodes between two edges to the weights of the functions there.</summary>
    public AxisTable Interpolation((int Low, int High) edges)
    {
        IndexRange functions = FunctionsBetween(edges);
        double[] matrix = new double[functions.Count * functions.Count];
        matrix[0] = 1;
        ForEachPair(edges, (i, local, entry) => matrix[entry] = IntervalFunctions.Of(Degrees[i]).Interpolation[local]);
        return new(matrix, functions.Count, functions);
    }

    /// <summary>The matrix that takes weights in another space to those of their interpolant in this one.</summary>
    public AxisTable Transfer(AxisSpace from, IDevice device) => Interpolation((0, Degrees.Length)).Times(from.Tabulate(Nodes, Span, slope: false), device);

    private SparseMatrix Integrate((int Low, int High, bool TestSlope, bool TrialSlope) key)
    {
        int order = FunctionsBetween((key.Low, key.High)).Count, slopes = (key.TestSlope ? 1 : 0) + (key.TrialSlope ? 1 : 0);
        double[] dense = order == 1 ? [1] : new double[order * order];
        ForEachPair((key.Low, key.High), (i, local, entry) =>
            dense[entry] += IntervalFunctions.Of(Degrees[i]).Products(key.TestSlope, key.TrialSlope)[local] * (slopes == 0 ? this[i].Length / 2 : slopes == 1 ? 1 : 2 / this[i].Length));
        return new(dense, order);
    }

    /// <summary>Visits each pair of functions of each interval: the interval, the pair's place in its matrix, and in that of the range.</summary>
    private void ForEachPair((int Low, int High) edges, Action<int, int, int> visit)
    {
        IndexRange functions = FunctionsBetween(edges);
        for (int i = edges.Low; i < edges.High; i++)
        {
            int count = Degrees[i] + 1, first = starts[i] - functions.First;
            for (int n = 0; n < count * count; n++) visit(i, n, (first + n / count) * functions.Count + first + n % count);
        }
    }
}
