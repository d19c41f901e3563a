using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Grains.Work;

internal sealed class DesignPointGrain(Worker worker) : WorkGrain(worker), IDesignPointGrain
{
    public Task Accept(WorkOrder order, long point, Resolution resolution) =>
        Begin(order, context => new() { Row = Worker.Options.Evaluate(context.Study, point, resolution, context.Workspace) with { Worker = Worker.Options.Name } });
}
