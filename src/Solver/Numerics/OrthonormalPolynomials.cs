namespace VmlfnSweep.Solver.Numerics;

/// <summary>The polynomials that are orthonormal under some weights: b_{n+1} p_{n+1} = (x − a_n) p_n − b_n p_{n−1}.</summary>
internal sealed record OrthonormalPolynomials(double[] A, double[] B)
{
    private const int HighestDegree = 30;

    /// <summary>By Stieltjes's procedure. With m distinct points the highest degree is m − 1.</summary>
    public static OrthonormalPolynomials Under(double[] points, double[] weights, int mostDegree = HighestDegree)
    {
        int degrees = Math.Min(Math.Min(mostDegree, HighestDegree), points.Distinct().Count() - 1);
        double total = weights.Sum();
        double[] a = new double[degrees], b = new double[degrees + 1], now = [.. points.Select(_ => 1.0)], before = new double[points.Length];
        for (int n = 0; n < degrees; n++)
        {
            a[n] = points.Select((x, i) => weights[i] * x * now[i] * now[i]).Sum() / total;
            double[] next = [.. points.Select((x, i) => (x - a[n]) * now[i] - b[n] * before[i])];
            b[n + 1] = Math.Sqrt(next.Select((p, i) => weights[i] * p * p).Sum() / total);
            (before, now) = (now, [.. next.Select(p => p / b[n + 1])]);
        }

        return new(a, b);
    }

    /// <summary>The polynomials up to a degree, at many points.</summary>
    public double[][] At(double[] x, int degree)
    {
        double[][] values = new double[degree + 1][];
        Array.Fill(values[0] = new double[x.Length], 1);
        for (int n = 0; n < degree; n++)
        {
            double[] next = values[n + 1] = new double[x.Length], now = values[n], before = values[Math.Max(n - 1, 0)];
            for (int i = 0; i < x.Length; i++) next[i] = ((x[i] - A[n]) * now[i] - B[n] * before[i]) / B[n + 1];
        }

        return values;
    }
}
