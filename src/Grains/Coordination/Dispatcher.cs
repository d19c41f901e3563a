using VmlfnSweep.Results;
using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Grains.Coordination;

/// <summary>Hands a run's work to grains, and turns their later reports back into return values.</summary>
internal sealed class Dispatcher(IGrainFactory grains, string run)
{
    public Outstanding<ScanScore> Scores { get; } = new();

    public Outstanding<ResultRow> Rows { get; } = new();

    public int Scored { get; private set; }

    private long candidates;

    public async Task<ScanScore> ScoreAsync(long? point, Resolution candidate)
    {
        long number = candidates++;
        ScanScore score = await Scores.HandOutAsync(number, () => grains.GetGrain<IScanCandidateGrain>(number, run).Accept(point, candidate));
        Scored++;
        return score;
    }

    public Task<ResultRow> SolveAsync(long point, Resolution resolution) =>
        Rows.HandOutAsync(point, () => grains.GetGrain<IDesignPointGrain>(point, run).Accept(resolution));
}
