using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Solver.Layered;

/// <summary>Separable features, cut at every edge of the stack. Each candidate of its scan is the one before, refined where its error was.</summary>
internal sealed class LayeredBasis : IBasis
{
    public IReadOnlyList<Resolution> Propose(Design design, IReadOnlyList<ScanScore> scored) =>
        scored.Count == 0 ? [new([])]
        : scored[^1].Next is { } next && !LayeredSolve.HasStalled([.. scored.Select(score => score.Score!.Value)]) ? [next]
        : [];

    public ScanScore Score(Design design, Resolution candidate, Workspace workspace)
    {
        double tolerance = design.Settings.Tolerance;
        LayeredSolve solve = SolveAt(design, candidate, workspace);
        if (solve.Estimate <= tolerance) workspace.LastScanned = new(design, candidate, solve);
        return new(candidate) { Features = solve.Features, Score = solve.Estimate, Next = solve.Estimate > tolerance ? solve.Refined(tolerance) : null };
    }

    /// <summary>The cheapest candidate that meets the tolerance, which is the last, or failing that the most accurate.</summary>
    public ScanResult Conclude(Design design, IReadOnlyList<ScanScore> scored)
    {
        ScanScore best = scored.Where(score => score.Score is not null).MinBy(score => score.Score) ?? throw new SolveException(scored[0].Failure!);
        return new(scored, best, best.Candidate);
    }

    public Solution Solve(Design design, Resolution resolution, Workspace workspace)
    {
        LayeredSolve solve = SolveAt(design, resolution, workspace).RefinedUntil(_ => design.Settings.Tolerance);
        return solve.ToSolution() with { Warnings = [.. solve.Stages.SelectMany(stage => stage.Warnings(workspace))] };
    }

    public long BytesNeeded(Design design) => design.Physics.Any(physics => physics.Components.Count > 1) ? 400L << 20 : 200L << 20;

    private static LayeredSolve SolveAt(Design design, Resolution resolution, Workspace workspace) =>
        workspace.LastScanned is var (scanned, candidate, solve) && ReferenceEquals(scanned, design) && candidate.Numbers.SequenceEqual(resolution.Numbers)
            ? solve
            : new(design, resolution, design.Settings.Tolerance, workspace);
}
