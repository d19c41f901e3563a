namespace VmlfnSweep.Solver.Geometry;

internal readonly record struct Interval(double Lo, double Hi)
{
    public double Length => Hi - Lo;

    public double Centre => (Lo + Hi) / 2;

    public bool IsPoint => Lo == Hi;

    public static Interval Point(double at) => new(at, at);

    public bool Contains(double x, double slack = 0) => x >= Lo - slack && x <= Hi + slack;

    public double Clamp(double x) => Math.Clamp(x, Lo, Hi);

    /// <summary>The pieces that ascending cuts divide it into; cuts outside it are ignored.</summary>
    public Interval[] CutAt(IEnumerable<double> cuts)
    {
        var (lo, hi) = this;
        double[] edges = [lo, .. cuts.Where(cut => cut > lo && cut < hi), hi];
        return [.. edges.Zip(edges.Skip(1), (from, to) => new Interval(from, to))];
    }

    /// <summary>The point a given fraction of the way along.</summary>
    public double At(double fraction) => fraction == 1 ? Hi : Lo + fraction * Length;
}
