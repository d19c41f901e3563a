using VmlfnSweep.Kernels.Cpu;
using VmlfnSweep.Solver.Numerics;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>
/// The Lagrange polynomials of one degree on the Gauss–Lobatto nodes of t ∈ [0, 1]. A field's weights are then its values at the nodes,
/// and the mass matrix is nearly diagonal, which the solves down single columns rely on.
/// </summary>
internal sealed class IntervalFunctions
{
    private static readonly IntervalFunctions?[] ByDegree = new IntervalFunctions?[64];

    private readonly double[][] products = new double[4][];

    // For each node j, 1/Π (t_j − t_m) over the other nodes.
    private readonly double[] norms;

    private Modes? modes;

    private IntervalFunctions(int degree)
    {
        int count = degree + 1;
        (Nodes, norms) = (LobattoNodes(degree), new double[count]);
        for (int j = 0; j < count; j++)
        {
            norms[j] = 1;
            for (int m = 0; m < count; m++) norms[j] /= m == j ? 1 : Nodes[j] - Nodes[m];
        }

        var rule = GaussRule.Over(new(0, 1), count);
        Span<double> test = stackalloc double[count], trial = stackalloc double[count];
        for (int kind = 0; kind < 4; kind++)
        {
            double[] sums = products[kind] = new double[count * count];
            for (int q = 0; q < count; q++)
            {
                Evaluate(rule.Nodes[q], kind >= 2, test);
                Evaluate(rule.Nodes[q], kind % 2 == 1, trial);
                for (int n = 0; n < sums.Length; n++) sums[n] += rule.Weights[q] * test[n % count] * trial[n / count];
            }
        }
    }

    public double[] Nodes { get; }

    /// <summary>Two threads may each make one, but those are equal.</summary>
    public static IntervalFunctions Of(int degree) => ByDegree[degree] ??= new(degree);

    /// <summary>Fills in the functions, or their slopes in t.</summary>
    public void Evaluate(double t, bool slope, Span<double> values)
    {
        for (int j = 0; j < Nodes.Length; j++)
        {
            // The product rule, one factor at a time.
            double product = norms[j], derivative = 0;
            for (int m = 0; m < Nodes.Length; m++)
            {
                if (m != j) (product, derivative) = (product * (t - Nodes[m]), derivative * (t - Nodes[m]) + product);
            }

            values[j] = slope ? derivative : product;
        }
    }

    /// <summary>∫ test·trial dt for every pair, column-major.</summary>
    public double[] Products(bool testSlope, bool trialSlope) => products[(testSlope ? 2 : 0) + (trialSlope ? 1 : 0)];

    /// <summary>
    /// Turns tables at Gauss points into tables in the modes that are orthogonal both in their values and in their slopes.
    /// Products of values and products of slopes stay as they were.
    /// </summary>
    /// <param name="tables">As <see cref="Kernels.Tensors.AxisPiece"/> lays them out, for a piece of the given length.</param>
    public void TurnToModes(Span<double> tables, double length)
    {
        int count = Nodes.Length;
        var (eigenvalues, vectors) = modes ??= FindModes(count);
        ReadOnlySpan<double> atPoints = [.. tables[..(count * count)]];
        for (int m = 0; m < count; m++)
        {
            double eigenvalue = tables[2 * count * count + m] = eigenvalues[m] / (length * length);
            for (int k = 0; k < count; k++)
            {
                double value = 0;
                for (int q = 0; q < count; q++) value += vectors[m * count + q] * atPoints[q * count + k];
                (tables[m * count + k], tables[(count + m) * count + k]) = (value, Math.Sqrt(eigenvalue) * value);
            }
        }
    }

    /// <summary>Of ∫ u′v′ dt, in the orthonormal polynomials that are each zero at all Gauss points but one.</summary>
    private static Modes FindModes(int count)
    {
        // In orthonormal Legendre polynomials, ∫ p_i′ p_j′ = 2·√((2i + 1)(2j + 1))·m(m + 1) if i + j is even, m being the lesser.
        double[] stiffness = new double[count * count];
        for (int n = 0; n < stiffness.Length; n++)
        {
            var (i, j) = Math.DivRem(n, count);
            if ((i + j) % 2 == 0) stiffness[n] = 2 * Math.Sqrt((2 * i + 1) * (2 * j + 1)) * Math.Min(i, j) * (Math.Min(i, j) + 1);
        }

        var (eigenvalues, inLegendre) = SymmetricEigen.Decompose(stiffness, count);
        var rule = GaussRule.Over(new(0, 1), count);
        double[] vectors = new double[count * count], legendre = new double[count];
        for (int q = 0; q < count; q++)
        {
            Legendre.Evaluate(2 * rule.Nodes[q] - 1, legendre);
            for (int n = 0; n < inLegendre.Length; n++)
            {
                var (mode, i) = Math.DivRem(n, count);
                vectors[mode * count + q] += inLegendre[n] * Math.Sqrt((2 * i + 1) * rule.Weights[q]) * legendre[i];
            }
        }

        return new(eigenvalues, vectors);
    }

    /// <summary>The ends and the roots of P_p′, which are the roots of s·P_p − P_{p−1} in s ∈ [−1, 1]. Its slope is (p + 1)·P_p.</summary>
    private static double[] LobattoNodes(int degree)
    {
        double[] nodes = new double[degree + 1], legendre = new double[degree + 1];
        for (int i = 0; i <= degree; i++)
        {
            double s = -Math.Cos(Math.PI * i / degree);
            for (int step = 0; step < 8; step++)
            {
                Legendre.Evaluate(s, legendre);
                s -= (s * legendre[degree] - legendre[degree - 1]) / ((degree + 1) * legendre[degree]);
            }

            nodes[i] = (s + 1) / 2;
        }

        return nodes;
    }

    private sealed record Modes(double[] Eigenvalues, double[] Vectors);
}
