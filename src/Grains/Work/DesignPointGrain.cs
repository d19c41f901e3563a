using VmlfnSweep.Results;
using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Grains.Work;

internal sealed class DesignPointGrain(Worker worker) : WorkGrain, IDesignPointGrain
{
    public Task Accept(Resolution resolution) => Begin(
        (point, run) => worker.ComputeAsync(run, (study, workspace) => DesignEvaluation.Evaluate(study, point, resolution, workspace)),
        (coordinator, _, row) => coordinator.ReportDesign(row with { Worker = worker.Options.Name }));
}
