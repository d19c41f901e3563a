using System.Collections.Concurrent;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Results.Surrogates;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Solver.Surrogates;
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
    private readonly ConcurrentDictionary<string, Lazy<Task<RunContext>>> runs = new();
    private readonly ConcurrentDictionary<string, Lazy<Task<Predictor>>> predictors = new();
    private readonly CancellationTokenSource stopping = new();

    public WorkerOptions Options => options;

    public async Task<T> ComputeAsync<T>(string run, Func<RunContext, T> work)
    {
        RunContext context = await ContextAsync(run);
        long bytes = ResolutionScan.BasisOf(context.Study.DefaultDesign).BytesNeeded(context.Study.DefaultDesign);
        return await pool.Run(() => work(context), bytes, stopping.Token);
    }

    public Task<Predictor> PredictorAsync(string run) => predictors.GetOrAdd(run, _ => new(() => Task.Run(async () =>
    {
        byte[] saved = await AskAsync(run, coordinator => coordinator.GetSurrogate());
        return await ComputeAsync(run, context => new Predictor(SurrogateFile.Parse(saved, SurrogateFile.Name), context.Study));
    }))).Value;

    public void Dispose()
    {
        if (stopping.IsCancellationRequested) return;
        stopping.Cancel();
        pool.Dispose();
        foreach (var run in runs.Values.Where(run => run.Value.IsCompletedSuccessfully)) run.Value.Result.Workspace.Dispose();
    }

    private Task<RunContext> ContextAsync(string run) => runs.GetOrAdd(run, _ => new(() => Task.Run(async () =>
        new RunContext(Study.From(await AskAsync(run, coordinator => coordinator.GetStudy())), new Workspace(options.Device))))).Value;

    private async Task<T> AskAsync<T>(string run, Func<ICoordinatorGrain, Task<T>> question) =>
        await Retries.Calls.ExecuteAsync(async _ => await question(grains.GetGrain<ICoordinatorGrain>(run)), stopping.Token);
}

/// <summary>What a worker keeps for one run.</summary>
internal sealed record RunContext(Study Study, Workspace Workspace)
{
    private DesignFamily? family;

    public DesignFamily Family => family ??= StudyFamily.Of(Study);
}
