using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Surrogates;

/// <summary>Where the work of building a surrogate runs.</summary>
internal interface ISurrogateWork
{
    /// <summary>On any worker.</summary>
    Task<Snapshot> SolveAsync(SnapshotRequest request);

    /// <summary>On the compute threads beside the builder, which holds the snapshots.</summary>
    Task<T> ComputeAsync<T>(Func<Workspace, T> work);
}
