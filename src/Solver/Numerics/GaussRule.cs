using System.Collections.Concurrent;
using MathNet.Numerics.Integration;
using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Numerics;

/// <summary>Ascending nodes and their weights along one axis.</summary>
internal sealed record GaussRule(double[] Nodes, double[] Weights)
{
    private static readonly ConcurrentDictionary<int, GaussRule> Standard = new();

    /// <summary>The Gauss–Legendre rule. Across a face, where the interval is a point, it is that point with weight 1.</summary>
    public static GaussRule Over(Interval span, int count)
    {
        if (span.IsPoint) return new([span.Lo], [1]);
        GaussRule standard = Standard.GetOrAdd(count, Create);
        double[] nodes = new double[count], weights = new double[count];
        for (int i = 0; i < count; i++)
        {
            (nodes[i], weights[i]) = (span.Centre + standard.Nodes[i] * span.Length / 2, standard.Weights[i] * span.Length / 2);
        }

        return new(nodes, weights);
    }

    public static GaussRule Join(IReadOnlyList<GaussRule> rules) => new([.. rules.SelectMany(r => r.Nodes)], [.. rules.SelectMany(r => r.Weights)]);

    /// <summary>The weight of each point of the tensor grid of three rules.</summary>
    public static double[] TensorWeights(IReadOnlyList<GaussRule> rules)
    {
        double[] weights = new double[rules[0].Nodes.Length * rules[1].Nodes.Length * rules[2].Nodes.Length];
        int n = 0;
        foreach (double z in rules[2].Weights)
        {
            foreach (double y in rules[1].Weights)
            {
                foreach (double x in rules[0].Weights) weights[n++] = x * y * z;
            }
        }

        return weights;
    }

    private static GaussRule Create(int count)
    {
        if (count == 1) return new([0], [2]);

        // MathNet stops at 1e-10 for the orders it does not tabulate, too coarse for a matrix that is singular to rounding.
        double[] nodes = [.. new GaussLegendreRule(-1, 1, count).Abscissas.Order()], weights = new double[count], p = new double[count + 1];
        for (int i = 0; i < count; i++)
        {
            for (int step = 0; step < 2; step++)
            {
                Legendre.Evaluate(nodes[i], p);
                double slope = count * (p[count - 1] - nodes[i] * p[count]) / (1 - nodes[i] * nodes[i]);
                weights[i] = 2 / ((1 - nodes[i] * nodes[i]) * slope * slope);
                nodes[i] -= p[count] / slope;
            }
        }

        return new(nodes, weights);
    }
}
