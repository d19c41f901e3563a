using VmlfnSweep.Solver.Surrogates;

namespace VmlfnSweep.Grains.Work;

internal sealed class SnapshotGrain(Worker worker) : WorkGrain, ISnapshotGrain
{
    public Task Accept(SnapshotRequest request) => Begin(
        (_, run) => worker.ComputeAsync(run, context => Snapshot.Solve(context.Family, request, context.Workspace)),
        (coordinator, number, snapshot) => coordinator.ReportSnapshot(number, snapshot));
}
