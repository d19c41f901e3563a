using System.Collections.Concurrent;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Grains.Work;

internal sealed record WorkerOptions(IDevice Device, int Threads)
{
    /// <summary>What a result row records.</summary>
    public string Name { get; init; } = $"{Environment.MachineName}:{Environment.ProcessId}";

    /// <summary>What the solves that run side by side may use between them.</summary>
    public long MemoryBytes { get; init; } = (long)(0.7 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
}

/// <summary>A silo's numerics. They run on dedicated threads, admitted by memory, so that the silo itself always answers.</summary>
internal sealed class Worker(WorkerOptions options, IGrainFactory grains) : IDisposable
{
    private readonly ComputePool pool = new(options.Threads, options.MemoryBytes);
    private readonly ConcurrentDictionary<string, Lazy<Task<(Study Study, Workspace Workspace)>>> runs = new();
    private readonly CancellationTokenSource stopping = new();

    public WorkerOptions Options => options;

    public async Task<T> ComputeAsync<T>(string run, Func<Study, Workspace, T> work)
    {
        var (study, workspace) = await runs.GetOrAdd(run, _ => new(() => Task.Run(() => FetchAsync(run)))).Value;
        long bytes = ResolutionScan.BasisOf(study.DefaultDesign).BytesNeeded(study.DefaultDesign);
        return await pool.Run(() => work(study, workspace), bytes, stopping.Token);
    }

    public void Dispose()
    {
        if (stopping.IsCancellationRequested) return;
        stopping.Cancel();
        pool.Dispose();
        foreach (var run in runs.Values.Where(run => run.Value.IsCompletedSuccessfully)) run.Value.Result.Workspace.Dispose();
    }

    private async Task<(Study, Workspace)> FetchAsync(string run)
    {
        StudySource source = await Retries.Calls.ExecuteAsync(async _ => await grains.GetGrain<ICoordinatorGrain>(run).GetStudy(), stopping.Token);
        return (Study.From(source), new Workspace(options.Device));
    }
}
