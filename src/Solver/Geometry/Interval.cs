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
    public Interval[] CutAt(ReadOnlySpan<double> cuts)
    {
        while (!cuts.IsEmpty && cuts[0] <= Lo) cuts = cuts[1..];
        while (!cuts.IsEmpty && cuts[^1] >= Hi) cuts = cuts[..^1];
        var pieces = new Interval[cuts.Length + 1];
        for (int i = 0; i < pieces.Length; i++) pieces[i] = new(i == 0 ? Lo : cuts[i - 1], i == cuts.Length ? Hi : cuts[i]);
        return pieces;
    }

    /// <summary>The point a given fraction of the way along.</summary>
    public double At(double fraction) => fraction == 1 ? Hi : Lo + fraction * Length;
}
