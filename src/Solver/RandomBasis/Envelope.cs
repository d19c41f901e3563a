using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>
/// The Dirichlet envelope along one axis: a factor for each fixed end, in the distance d ∈ [0, 2] from it.
/// The factor is the paper's tanh(γd), or without γ the line d/2, which leaves less for the waves to undo.
/// </summary>
internal readonly record struct Envelope(Interval Span, bool FixesLow, bool FixesHigh, double? Gamma)
{
    public bool IsPlain => !FixesLow && !FixesHigh;

    /// <summary>The degree of a polynomial that follows the envelope to rounding. The poles of tanh, π/2γ off the axis, set it.</summary>
    public int Degree => IsPlain ? 0 : Gamma is { } gamma ? (int)(8 + 14 * Math.Sqrt(gamma) + gamma) : FixesLow && FixesHigh ? 2 : 1;

    public (double Value, double Slope) At(double x)
    {
        double perMetre = 2 / Span.Length;
        var (low, lowSlope) = FixesLow ? Factor((x - Span.Lo) * perMetre) : (1, 0);
        var (high, highSlope) = FixesHigh ? Factor((Span.Hi - x) * perMetre) : (1, 0);
        return (low * high, (lowSlope * high - low * highSlope) * perMetre);
    }

    private (double Value, double Slope) Factor(double distance)
    {
        if (Gamma is not { } gamma) return (distance / 2, 0.5);
        double tanh = Math.Tanh(gamma * distance);
        return (tanh, gamma * (1 - tanh * tanh));
    }
}
