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
}
