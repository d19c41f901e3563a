using VmlfnSweep.Grains.Work;
using VmlfnSweep.Results;
using VmlfnSweep.Results.Surrogates;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Solver.Surrogates;

namespace VmlfnSweep.Grains.Coordination;

/// <summary>Hands a run's work to grains, and turns their later reports back into return values.</summary>
/// <param name="local">The worker of the coordinator's own silo.</param>
internal sealed class Dispatcher(IGrainFactory grains, Worker local, string run) : ISurrogateWork
{
    private long issued;

    public Outstanding<ScanScore> Scores { get; } = new();

    public Outstanding<ResultRow> Rows { get; } = new();

    public Outstanding<Snapshot> Snapshots { get; } = new();

    public Outstanding<PredictedRange> Ranges { get; } = new();

    /// <summary>Scan candidates and snapshots that have come back.</summary>
    public int Prepared => Scores.Reported + Snapshots.Reported;

    public Task<ScanScore> ScoreAsync(long? point, Resolution candidate)
    {
        long number = issued++;
        return Scores.HandOutAsync(number, () => grains.GetGrain<IScanCandidateGrain>(number, run).Accept(point, candidate));
    }

    public Task<ResultRow> SolveAsync(long point, Resolution resolution) =>
        Rows.HandOutAsync(point, () => grains.GetGrain<IDesignPointGrain>(point, run).Accept(resolution));

    public Task<Snapshot> SolveAsync(SnapshotRequest request)
    {
        long number = issued++;
        return Snapshots.HandOutAsync(number, () => grains.GetGrain<ISnapshotGrain>(number, run).Accept(request));
    }

    public Task<PredictedRange> PredictAsync(long first, int count) => Ranges.HandOutAsync(first, () => grains.GetGrain<IDesignRangeGrain>(first, run).Accept(count));

    public Task<T> ComputeAsync<T>(Func<Workspace, T> work) => local.ComputeAsync(run, context => work(context.Workspace));
}
