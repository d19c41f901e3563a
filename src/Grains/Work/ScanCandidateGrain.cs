using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Grains.Work;

internal sealed class ScanCandidateGrain(Worker worker) : WorkGrain, IScanCandidateGrain
{
    public Task Accept(long? point, Resolution candidate) => Begin(
        (_, run) => worker.ComputeAsync(run, context =>
            ResolutionScan.Score(point is { } i ? context.Study.DesignAt(context.Study.ValuesOf(i)) : context.Study.ScanDesign, candidate, context.Workspace)),
        (coordinator, number, score) => coordinator.ReportScore(number, score));
}
