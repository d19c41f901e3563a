using VmlfnSweep.Results;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Solver.Scan;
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

/// <summary>Drives one run from its start to its last commit. It computes nothing itself.</summary>
internal sealed class CoordinatorGrain(CoordinatorOptions options) : Grain, ICoordinatorGrain, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private Run? run;
    private DirectSweep? sweep;
    private RunPhase? outcome;
    private string? failure;
    private Task driving = Task.CompletedTask;

    private Run Current => run ?? throw new InvalidOperationException("The run has not been started.");

    public Task Start(StudySource study)
    {
        if (run is not null) return Task.CompletedTask;
        string id = this.GetPrimaryKeyString();
        var parsed = Study.From(study);
        run = new(parsed, new Ledger(options.StoreOf(id), parsed), new Dispatcher(GrainFactory, id));
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        driving = DriveAsync(run);
        return Task.CompletedTask;
    }

    public Task<StudySource> GetStudy() => Task.FromResult(Current.Study.Source);

    public async Task<RunProgress> AwaitProgress(TimeSpan wait)
    {
        await Task.WhenAny(driving, Task.Delay(wait));
        var (study, ledger, dispatcher) = Current;
        return new(outcome ?? sweep?.Phase ?? RunPhase.Starting, study.Sweep.Count, ledger.Finished, ledger.Resumed, ledger.Tally)
        {
            ScannedCandidates = dispatcher.Scored,
            Selected = sweep?.Selected,
            Failure = failure,
        };
    }

    public Task Cancel() => stop.CancelAsync();

    public Task ReportScore(long candidate, ScanScore score) => Current.Dispatcher.Scores.Report(candidate, score);

    public Task ReportDesign(ResultRow row) => Current.Dispatcher.Rows.Report(row.Point, row);

    public Task ReportFault(string reason)
    {
        failure ??= $"a worker failed: {reason}";
        return Cancel();
    }

    public void Dispose() => stop.Dispose();

    private async Task DriveAsync(Run run)
    {
        try
        {
            await Task.Run(run.Ledger.ResumeAsync);
            if (run.Ledger.Finished < run.Study.Sweep.Count) await SweepAsync(run);
            bool isWhole = run.Ledger.Tally.Rows == run.Study.Sweep.Count;
            if (isWhole) await run.Ledger.CompleteAsync();
            outcome = isWhole ? RunPhase.Done : failure is null ? RunPhase.Cancelled : RunPhase.Failed;
        }
        catch (Exception error)
        {
            (outcome, failure) = (error is InputException ? RunPhase.Refused : RunPhase.Failed, error.Message);
            await stop.CancelAsync();
        }
    }

    private async Task SweepAsync(Run run)
    {
        sweep = new DirectSweep(run.Study, run.Dispatcher, run.Ledger, options.Window);
        Task solving = sweep.RunAsync(stop.Token).WaitAsync(stop.Token);
        for (bool last = false; !last;)
        {
            await Task.WhenAny(solving, Task.Delay(options.CommitInterval));
            last = solving.IsCompleted;
            await run.Ledger.CommitAsync();
        }

        if (!solving.IsCanceled) await solving;
    }

    private sealed record Run(Study Study, Ledger Ledger, Dispatcher Dispatcher);
}
