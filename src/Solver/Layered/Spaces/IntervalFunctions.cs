using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using VmlfnSweep.Solver.Numerics;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>
/// The functions of one interval t ∈ [−1, 1], for a degree p: the falling ramp, p − 1 waves (P_m − P_{m−2})/√(4m − 2) that vanish at
/// both ends and have orthonormal slopes, and the rising ramp. The waves are what sines under an envelope become, once
/// orthonormalised, as their frequencies fall; in that limit every matrix is sparse.
/// </summary>
internal sealed class IntervalFunctions
{
    private static readonly ConcurrentDictionary<int, IntervalFunctions> ByDegree = new();

    private readonly double[][] products = new double[4][];

    private IntervalFunctions(int degree)
    {
        int count = degree + 1;
        Nodes = [.. Enumerable.Range(0, count).Select(i => 0.5 - 0.5 * Math.Cos(Math.PI * i / degree))];
        double[] At(double t, bool slope)
        {
            double[] values = new double[count];
            Evaluate(t, slope, values);
            return values;
        }

        Interpolation = Matrix<double>.Build.DenseOfRowArrays(Nodes.Select(node => At(2 * node - 1, false))).Inverse().ToColumnMajorArray();
        var rule = GaussRule.Over(new(-1, 1), count);
        for (int kind = 0; kind < 4; kind++)
        {
            double[] sums = new double[count * count];
            foreach (var (t, weight) in rule.Nodes.Zip(rule.Weights))
            {
                double[] test = At(t, kind >= 2), trial = At(t, kind % 2 == 1);
                for (int n = 0; n < sums.Length; n++) sums[n] += weight * test[n % count] * trial[n / count];
            }

            products[kind] = Array.ConvertAll(sums, sum => Math.Abs(sum) < 1e-13 ? 0 : sum);
        }
    }

    /// <summary>The Chebyshev–Lobatto points, as fractions of the interval.</summary>
    public double[] Nodes { get; }

    /// <summary>From values at the nodes to weights, column-major.</summary>
    public double[] Interpolation { get; }

    public static IntervalFunctions Of(int degree) => ByDegree.GetOrAdd(degree, static degree => new(degree));

    /// <summary>Fills in the functions, or their slopes in t, of the degree that the span's length implies.</summary>
    public static void Evaluate(double t, bool slope, Span<double> values)
    {
        int degree = values.Length - 1;
        Span<double> p = stackalloc double[degree + 1];
        Legendre.Evaluate(t, p);
        (values[0], values[degree]) = slope ? (-0.5, 0.5) : ((1 - t) / 2, (1 + t) / 2);
        for (int m = 2; m <= degree; m++) values[m - 1] = slope ? p[m - 1] * Math.Sqrt(m - 0.5) : (p[m] - p[m - 2]) / Math.Sqrt(4 * m - 2);
    }

    /// <summary>∫ test·trial dt for every pair, column-major.</summary>
    public double[] Products(bool testSlope, bool trialSlope) => products[(testSlope ? 2 : 0) + (trialSlope ? 1 : 0)];
}
