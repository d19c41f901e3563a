using VmlfnSweep.Results;
using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Grains.Work;

internal sealed class DesignPointGrain(Worker worker) : WorkGrain, IDesignPointGrain
{
    public Task Accept(Resolution resolution) => Begin(
        (point, run) => worker.ComputeAsync(run, context => DesignEvaluation.Evaluate(context.Study, point, resolution, context.Workspace)),
        (coordinator, _, row) => coordinator.ReportDesign(row with { Worker = worker.Options.Name }));
}
