using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>The paper's assembly: K = Σ Bᵀ·diag(weight·coefficient)·B and F = Bᵀ·(weight·load), B holding features at points.</summary>
internal sealed class SampledAssembly(SineFeatures features, IDevice device)
{
    private const int PointsPerPass = 256;

    private readonly int count = features.Count;

    public void AddStiffness(SamplePoints samples, IReadOnlyList<Term> terms, double[] scale, SymmetricMatrix target)
    {
        int order = target.Order, components = order / count, pass = PointsPerPass / components;
        double[][] weights = [.. terms.Select(term => samples.Weighted(term.Coefficient))];
        double[] tests = new double[order * pass], fluxes = new double[order * pass], table = new double[4 * count * pass];
        for (int first = 0; first < samples.Points.Length; first += pass)
        {
            int points = Math.Min(pass, samples.Points.Length - first);
            Tabulate(samples.Points, first, points, table);
            foreach (IGrouping<Operand, int> sharingTest in Enumerable.Range(0, terms.Count).GroupBy(t => terms[t].Test))
            {
                ComputePool.For(points, q =>
                {
                    Span<double> test = tests.AsSpan(q * order, order), flux = fluxes.AsSpan(q * order, order);
                    test.Clear();
                    flux.Clear();
                    AddOperand(table, q, sharingTest.Key, 1, scale, test);
                    foreach (int t in sharingTest) AddOperand(table, q, terms[t].Trial, weights[t][first + q], scale, flux);
                });
                device.AddProduct(new(tests, order, points), new MatrixSpan(fluxes, order, points).Transposed, target);
            }
        }
    }

    /// <summary>Σ weight·∂ψ_j over the points.</summary>
    public double[] Integrate(SamplePoints samples, double[] weights, int derivative)
    {
        double[] sums = new double[count], table = new double[4 * count * PointsPerPass];
        for (int first = 0; first < weights.Length; first += PointsPerPass)
        {
            int points = Math.Min(PointsPerPass, weights.Length - first);
            Tabulate(samples.Points, first, points, table);
            device.Multiply(new(table.AsSpan(derivative * count), count, points, 4 * count), new(weights.AsSpan(first), points, 1), new(sums, count, 1), add: true);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOperand(double[] table, int point, Operand operand, double weight, double[] scale, Span<double> column)
    {
        ReadOnlySpan<double> values = table.AsSpan((4 * point + operand.Derivative) * count, count);
        int components = column.Length / count;
        for (int j = 0, row = operand.Component; j < count; j++, row += components) column[row] += weight * values[j] * scale[row];
    }

    /// <summary>For each point, four columns: the features and their three derivatives.</summary>
    private void Tabulate(Point[] points, int first, int length, double[] table) =>
        ComputePool.For(length, q => Tabulate(points[first + q], table.AsSpan(4 * q * count, 4 * count)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tabulate(Point point, Span<double> columns)
    {
        FeatureSpec spec = features.Spec;
        var (wx, wy, wz) = (features.Wavenumbers[0], features.Wavenumbers[1], features.Wavenumbers[2]);
        var (x, y, z) = (point.X - spec.X.Span.Centre, point.Y - spec.Y.Span.Centre, point.Z - spec.Z.Span.Centre);
        Span<double> value = columns[..count], alongX = columns.Slice(count, count), alongY = columns.Slice(2 * count, count), alongZ = columns[(3 * count)..];
        for (int j = 0; j < count; j++) value[j] = wx[j] * x + wy[j] * y + wz[j] * z;
        device.SinCos(value, alongX, alongY);

        var ((dx, sx), (dy, sy), (dz, sz)) = (spec.X.At(point.X), spec.Y.At(point.Y), spec.Z.At(point.Z));
        var (real, imaginary) = features.Amplitudes;
        for (int j = 0; j < count; j++)
        {
            double sine = real[j] * alongX[j] + imaginary[j] * alongY[j], cosine = dx * dy * dz * (real[j] * alongY[j] - imaginary[j] * alongX[j]);
            value[j] = dx * dy * dz * sine;
            alongX[j] = wx[j] * cosine + sx * dy * dz * sine;
            alongY[j] = wy[j] * cosine + dx * sy * dz * sine;
            alongZ[j] = wz[j] * cosine + dx * dy * sz * sine;
        }
    }
}
