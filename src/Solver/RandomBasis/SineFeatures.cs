using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Waves;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>Further inputs of the features, each as the largest phase that it adds, and the design whose proportions the features keep whatever those are.</summary>
internal sealed record ParameterInputs(int Solids, Box Bounds, Sequence<double> Values);

/// <summary>All that defines a set of features.</summary>
/// <param name="Stretch">The power of its share of the longest side by which an axis's frequencies are scaled.</param>
internal sealed record FeatureSpec(int Count, double OmegaMin, double OmegaMax, long Seed, double Stretch, Envelope X, Envelope Y, Envelope Z)
{
    public ParameterInputs? Inputs { get; init; }

    public Box Bounds => new(X.Span, Y.Span, Z.Span);

    public Envelope this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;
}

/// <summary>
/// The hidden layer, ψ_j = D(x)·η_j·sin(2π ω_j·ξ + b_j) with ξ ∈ [−1, 1]³: log-uniform |ω|, uniform direction and phase, and
/// η = 1/(1 + |2πω|²). It is held as Im(p_j·Π_a D_a(x_a)·exp(i w_ja (x_a − centre_a))), which separates by axis.
/// </summary>
internal sealed class SineFeatures
{
    /// <summary>A sine and cosine, in multiplications of a matrix product.</summary>
    public const long SineCost = 40;

    private readonly IDevice device;

    public SineFeatures(FeatureSpec spec, IDevice device)
    {
        (Spec, this.device) = (spec, device);
        var random = new SeededNumbers(spec.Seed);
        Box bounds = spec.Bounds, proportions = spec.Inputs?.Bounds ?? bounds;
        double Share(int axis) => Math.Max(proportions[axis].Length / proportions.LongestSide, 0.05);
        double[] perMetre = [.. Enumerable.Range(0, 3).Select(axis => Math.Pow(Share(axis), spec.Stretch) * 2 / bounds[axis].Length)];
        Wavenumbers = [new double[Padded], new double[Padded], new double[Padded]];
        Amplitudes = new(new double[Padded], new double[Padded]);
        for (int j = 0; j < Count; j++)
        {
            double size = 2 * Math.PI * spec.OmegaMin * Math.Pow(spec.OmegaMax / spec.OmegaMin, random.Uniform(j, 0));
            double up = 2 * random.Uniform(j, 1) - 1, across = Math.Sqrt(1 - up * up), decay = 1 / (1 + size * size);
            var (sin, cos) = Math.SinCos(2 * Math.PI * random.Uniform(j, 2));
            Wavenumbers[0][j] = size * across * cos * perMetre[0];
            Wavenumbers[1][j] = size * across * sin * perMetre[1];
            Wavenumbers[2][j] = size * up * perMetre[2];
            double shift = spec.Inputs?.Values.Items.Select((input, p) => input * (2 * random.Uniform(j, 4 + p) - 1)).Sum() ?? 0;
            (sin, cos) = Math.SinCos(2 * Math.PI * random.Uniform(j, 3) + shift);
            (Amplitudes.Real[j], Amplitudes.Imaginary[j]) = (decay * cos, decay * sin);
        }

        Highest = [.. perMetre.Select(scale => 2 * Math.PI * spec.OmegaMax * scale)];
    }

    public FeatureSpec Spec { get; }

    public int Count => Spec.Count;

    /// <summary>The length of every array over the features.</summary>
    public int Padded => WaveRegion.Padded(Count);

    /// <summary>w, in radians per metre, by axis.</summary>
    public double[][] Wavenumbers { get; }

    public double[] Highest { get; }

    /// <summary>p = η·exp(ib).</summary>
    public ComplexTable Amplitudes { get; }

    public WaveSet Waves => new(Count, Wavenumbers, Amplitudes);

    /// <summary>How many lines of a grid's points a device should take at a time.</summary>
    public int LinesPerPass(int lines, IDevice on) => Math.Min(lines, Math.Max(32, on.PassLength / Padded));

    /// <summary>The Gauss nodes that integrate, to rounding, a product of some features and a polynomial over a span.</summary>
    public int NodesFor(int axis, Interval span, int factors, int degree = 0)
    {
        // The Legendre series of exp(iθt) dies within a few times ∛θ terms beyond θ.
        double angle = factors * Highest[axis] * span.Length / 2;
        return (int)((angle + 9 * Math.Cbrt(angle) + 6 + factors * Spec[axis].Degree + degree) / 2) + 1;
    }

    /// <summary>weight·D_a(x)·exp(i w (x − centre)), or its derivative, for each feature (rows) and point (columns).</summary>
    public ComplexTable Tabulate(int axis, ReadOnlySpan<double> points, bool slope, double[]? weights = null)
    {
        int length = Padded * points.Length;
        var table = new ComplexTable(GC.AllocateUninitializedArray<double>(length), GC.AllocateUninitializedArray<double>(length));
        device.Suiting(SineCost * length).Waves.Tabulate(Wavenumbers[axis], PointsAlong(axis, points, slope, weights), table);
        return table;
    }

    /// <summary>What a device tabulates from. (D·e)′ = (D′ + i w D)·e.</summary>
    public AxisPoint[] PointsAlong(int axis, ReadOnlySpan<double> points, bool slope, double[]? weights = null)
    {
        var along = new AxisPoint[points.Length];
        for (int q = 0; q < along.Length; q++)
        {
            var (value, rise) = Spec[axis].At(points[q]);
            double weight = weights?[q] ?? 1;
            along[q] = new(points[q] - Spec[axis].Span.Centre, weight * (slope ? rise : value), slope ? weight * value : 0);
        }

        return along;
    }

    /// <summary>The integral of <see cref="Tabulate"/> over a span; across a face, its value there.</summary>
    public ComplexTable Integrate(int axis, Interval span, bool slope)
    {
        if (span.IsPoint) return Tabulate(axis, [span.Lo], slope);
        if (slope) return ComplexTables.SumColumns(Tabulate(axis, [span.Lo, span.Hi], slope: false, [-1, 1]), Padded);
        if (!Spec[axis].IsPlain)
        {
            var rule = GaussRule.Over(span, NodesFor(axis, span, 1));
            return ComplexTables.SumColumns(Tabulate(axis, rule.Nodes, slope: false, rule.Weights), Padded);
        }

        ComplexTable table = Tabulate(axis, [span.Centre], slope: false, [span.Length]);
        PlainAxis half = HalfAngles(axis, span);
        for (int j = 0; j < Count; j++)
        {
            double sinc = half.Angles[j] == 0 ? 1 : half.Sines[j] / half.Angles[j];
            (table.Real[j], table.Imaginary[j]) = (table.Real[j] * sinc, table.Imaginary[j] * sinc);
        }

        return table;
    }

    public PlainAxis HalfAngles(int axis, Interval span)
    {
        var half = new PlainAxis(Array.ConvertAll(Wavenumbers[axis], w => w * span.Length / 2), new double[Padded], new double[Padded]);
        device.Suiting(SineCost * Padded).Waves.Tabulate(Wavenumbers[axis], [new(span.Length / 2, 1, 0)], new(half.Cosines, half.Sines));
        return half;
    }
}
