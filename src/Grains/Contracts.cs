using VmlfnSweep.Results;
using VmlfnSweep.Results.Surrogates;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Solver.Surrogates;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Grains;

/// <summary>One run, keyed by its id. No call waits out a solve: work is accepted at once and reported later.</summary>
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Starts the run, or resumes it from its store. Starting twice is harmless.</summary>
    Task Start([Immutable] StudySource study);

    [return: Immutable]
    Task<StudySource> GetStudy();

    [return: Immutable]
    Task<byte[]> GetSurrogate();

    /// <summary>Answers when the run ends or the wait is over, whichever is first.</summary>
    [Orleans.Concurrency.AlwaysInterleave]
    [return: Immutable]
    Task<RunProgress> AwaitProgress(TimeSpan wait);

    /// <summary>Hands out no more work, and commits what has finished.</summary>
    Task Cancel();

    /// <summary>A report that nobody waits for, such as a repeat, is dropped.</summary>
    Task ReportScore(long candidate, [Immutable] ScanScore score);

    Task ReportDesign([Immutable] ResultRow row);

    Task ReportSnapshot(long number, [Immutable] Snapshot snapshot);

    Task ReportRange(long first, [Immutable] PredictedRange range);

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

/// <summary>One design that a surrogate is built from or checked against, keyed by its number and its run.</summary>
internal interface ISnapshotGrain : IGrainWithIntegerCompoundKey
{
    Task Accept([Immutable] SnapshotRequest request);
}

/// <summary>Consecutive designs of a surrogate sweep, keyed by the first point and the run.</summary>
internal interface IDesignRangeGrain : IGrainWithIntegerCompoundKey
{
    Task Accept(int count);
}
