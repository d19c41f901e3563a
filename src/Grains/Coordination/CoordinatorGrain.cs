using VmlfnSweep.Grains.Work;
using VmlfnSweep.Results;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Results.Surrogates;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Solver.Surrogates;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Grains.Coordination;

/// <param name="StoreOf">The store of a run, by its id.</param>
/// <param name="Window">How many designs of one run may be in flight.</param>
internal sealed record CoordinatorOptions(Func<string, IRunStore> StoreOf, int Window)
{
    /// <summary>The most finished work that a crash can lose.</summary>
    public TimeSpan CommitInterval { get; init; } = TimeSpan.FromSeconds(2);
}

/// <summary>The face of one run to its client and its workers.</summary>
internal sealed class CoordinatorGrain(CoordinatorOptions options, Worker worker) : Grain, ICoordinatorGrain, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private Run? run;
    private RunPhase? outcome;
    private string? failure;
    private Task driving = Task.CompletedTask;

    private Run Current => run ?? throw new InvalidOperationException("The run has not been started.");

    public Task Start(StudySource study)
    {
        if (run is not null) return Task.CompletedTask;
        string id = this.GetPrimaryKeyString();
        var dispatcher = new Dispatcher(GrainFactory, worker, id);
        run = new(study, new RunDriver(Study.From(study), options.StoreOf(id), dispatcher, options), dispatcher);
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        driving = DriveAsync(run.Driver);
        return Task.CompletedTask;
    }

    public Task<StudySource> GetStudy() => Task.FromResult(Current.Source);

    public Task<byte[]> GetSurrogate() => Task.FromResult(Current.Driver.SavedSurrogate ?? throw new InvalidOperationException("The run has no surrogate."));

    public async Task<RunProgress> AwaitProgress(TimeSpan wait)
    {
        await Task.WhenAny(driving, Task.Delay(wait));
        RunProgress progress = Current.Driver.Progress;
        return progress with { Phase = outcome ?? progress.Phase, Failure = failure };
    }

    public Task Cancel() => stop.CancelAsync();

    public Task ReportScore(long candidate, ScanScore score) => Current.Dispatcher.Scores.Report(candidate, score);

    public Task ReportDesign(ResultRow row) => Current.Dispatcher.Rows.Report(row.Point, row);

    public Task ReportSnapshot(long number, Snapshot snapshot) => Current.Dispatcher.Snapshots.Report(number, snapshot);

    public Task ReportRange(long first, PredictedRange range) => Current.Dispatcher.Ranges.Report(first, range);

    public Task ReportFault(string reason)
    {
        failure ??= $"a worker failed: {reason}";
        return Cancel();
    }

    public void Dispose() => stop.Dispose();

    private async Task DriveAsync(RunDriver driver)
    {
        try
        {
            await driver.RunAsync(stop.Token);
            outcome = RunPhase.Done;
        }
        catch (OperationCanceledException)
        {
            outcome = failure is null ? RunPhase.Cancelled : RunPhase.Failed;
        }
        catch (Exception error)
        {
            (outcome, failure) = (error is InputException ? RunPhase.Refused : RunPhase.Failed, error.Message);
            await stop.CancelAsync();
        }
    }

    private sealed record Run(StudySource Source, RunDriver Driver, Dispatcher Dispatcher);
}
