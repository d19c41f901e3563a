using VmlfnSweep.Results.Surrogates;

namespace VmlfnSweep.Grains.Work;

internal sealed class DesignRangeGrain(Worker worker) : WorkGrain, IDesignRangeGrain
{
    public Task Accept(int count) => Begin(
        async (first, run) =>
        {
            Predictor predictor = await worker.PredictorAsync(run);
            return await worker.ComputeAsync(run, context => predictor.Predict(context.Study.Sweep, first, count, context.Workspace, worker.Options.Name));
        },
        (coordinator, first, range) => coordinator.ReportRange(first, range));
}
