using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Grains.Work;

internal sealed class ScanCandidateGrain(Worker worker) : WorkGrain, IScanCandidateGrain
{
    public Task Accept(long? point, Resolution candidate) => Begin(
        (_, run) => worker.ComputeAsync(run, (study, workspace) =>
            ResolutionScan.Score(point is { } i ? study.DesignAt(study.ValuesOf(i)) : study.ScanDesign, candidate, workspace)),
        (coordinator, number, score) => coordinator.ReportScore(number, score));
}
