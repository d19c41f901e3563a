using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Surrogates;

/// <summary>Where the work of building a surrogate runs.</summary>
internal interface ISurrogateWork
{
    /// <summary>On any worker.</summary>
    Task<Snapshot> SolveAsync(SnapshotRequest request);

    /// <summary>On the CPU beside the builder, which holds the snapshots. It is started once, so it may change them.</summary>
    Task<T> ComputeAsync<T>(Func<Workspace, T> work);

    /// <summary>Beside the builder too, on a GPU if there is one. After a fault it is started again, so it must change nothing.</summary>
    Task<T> ComputePureAsync<T>(Func<Workspace, T> work);
}
