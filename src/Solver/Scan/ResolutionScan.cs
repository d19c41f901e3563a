using System.Diagnostics;
using VmlfnSweep.Solver.Layered;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.RandomBasis;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Scan;

/// <summary>The course of a scan, apart from where its candidates are scored.</summary>
internal static class ResolutionScan
{
    public static IBasis BasisOf(Design design) => design.Settings.Basis == BasisKind.Random ? new RandomFeatureBasis() : new LayeredBasis();

    public static async Task<ScanResult> RunAsync(Design design, Func<Resolution, Task<ScanScore>> score)
    {
        IBasis basis = BasisOf(design);
        var scored = new List<ScanScore>();
        while (basis.Propose(design, scored) is { Count: > 0 } candidates) scored.AddRange(await Task.WhenAll(candidates.Select(score)));
        return basis.Conclude(design, scored) with { Seconds = scored.Sum(score => score.Seconds) };
    }

    /// <summary>Scores the candidates one after another on this thread.</summary>
    public static ScanResult Run(Design design, Workspace workspace) =>
        RunAsync(design, candidate => Task.FromResult(Score(design, candidate, workspace))).GetAwaiter().GetResult();

    /// <summary>Scans on this thread, and solves with the winner.</summary>
    public static Fields.Solution Solve(Design design, Workspace workspace) => BasisOf(design).Solve(design, Run(design, workspace).Chosen, workspace);

    public static ScanScore Score(Design design, Resolution candidate, Workspace workspace)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return BasisOf(design).Score(design, candidate, workspace) with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
        }
        catch (SolveException error)
        {
            return new(candidate) { Failure = error.Message };
        }
    }
}

/// <param name="Selected">The winner among the scores; null if there was nothing to choose.</param>
/// <param name="Chosen">What the designs are solved with.</param>
internal sealed record ScanResult(IReadOnlyList<ScanScore> Scores, ScanScore? Selected, Resolution Chosen)
{
    public double Seconds { get; init; }
}
