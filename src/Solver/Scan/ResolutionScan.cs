using System.Diagnostics;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Scan;

/// <summary>The course of a scan, apart from where its candidates are scored.</summary>
internal static class ResolutionScan
{
    public static IBasis BasisOf(Design design) => new RandomBasis.RandomFeatureBasis();

    public static async Task<ScanResult> RunAsync(Design design, Func<Resolution, Task<ScanScore>> score)
    {
        IBasis basis = BasisOf(design);
        var scored = new List<ScanScore>();
        while (basis.Propose(design, scored) is { Count: > 0 } candidates) scored.AddRange(await Task.WhenAll(candidates.Select(score)));
        return new(scored, basis.Choose(design, scored));
    }

    /// <summary>Scores the candidates one after another on this thread.</summary>
    public static ScanResult Run(Design design, Workspace workspace) =>
        RunAsync(design, candidate => Task.FromResult(Score(design, candidate, workspace))).GetAwaiter().GetResult();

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

internal sealed record ScanResult(IReadOnlyList<ScanScore> Scores, Resolution Chosen);
