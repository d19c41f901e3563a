using VmlfnSweep.Results;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Grains;

/// <summary>One run, keyed by its id. No call waits out a solve: work is accepted at once and reported later.</summary>
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Starts the run, or resumes it from its store. Starting twice is harmless.</summary>
    Task Start([Immutable] StudySource study);

    [return: Immutable]
    Task<StudySource> GetStudy();

    /// <summary>Answers when the run ends or the wait is over, whichever is first.</summary>
    [Orleans.Concurrency.AlwaysInterleave]
    [return: Immutable]
    Task<RunProgress> AwaitProgress(TimeSpan wait);

    /// <summary>Hands out no more work, and commits what has finished.</summary>
    Task Cancel();

    /// <summary>A report that nobody waits for, such as a repeat, is dropped.</summary>
    Task ReportScore(long candidate, [Immutable] ScanScore score);

    Task ReportDesign([Immutable] ResultRow row);

    /// <summary>A worker could not do its work, through no fault of the design. The run stops and can be resumed.</summary>
    Task ReportFault(string reason);
}

/// <summary>One candidate of a scan, keyed by its number and its run.</summary>
internal interface IScanCandidateGrain : IGrainWithIntegerCompoundKey
{
    /// <param name="point">The design to scan; null for the default design.</param>
    Task Accept(long? point, [Immutable] Resolution candidate);
}

/// <summary>One design, keyed by its point and its run.</summary>
internal interface IDesignPointGrain : IGrainWithIntegerCompoundKey
{
    Task Accept([Immutable] Resolution resolution);
}

internal enum RunPhase
{
    Starting,
    Scanning,
    Solving,
    Done,
    Cancelled,

    /// <summary>Stopped by its input, such as a damaged file in its folder.</summary>
    Refused,

    /// <summary>Stopped by its surroundings, such as a full disk.</summary>
    Failed,
}

/// <param name="Finished">Designs solved, committed or not.</param>
/// <param name="Resumed">Designs that were in the store at the start.</param>
internal sealed record RunProgress(RunPhase Phase, long Designs, long Finished, long Resumed, RunTally Tally)
{
    public bool HasEnded => Phase >= RunPhase.Done;

    public int ScannedCandidates { get; init; }

    /// <summary>The winner of the shared scan.</summary>
    public ScanRow? Selected { get; init; }

    public string? Failure { get; init; }
}
