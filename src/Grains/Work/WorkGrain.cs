namespace VmlfnSweep.Grains.Work;

/// <summary>A grain that stands for one piece of work: it lives from accepting the work until it has reported to the coordinator.</summary>
internal abstract class WorkGrain : Grain
{
    private Task? work;

    protected Task Begin<T>(Func<long, string, Task<T>> compute, Func<ICoordinatorGrain, long, T, Task> report)
    {
        work ??= ComputeAndReportAsync(compute, report);
        return Task.CompletedTask;
    }

    private async Task ComputeAndReportAsync<T>(Func<long, string, Task<T>> compute, Func<ICoordinatorGrain, long, T, Task> report)
    {
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        long number = this.GetPrimaryKeyLong(out string? run);
        ICoordinatorGrain coordinator = GrainFactory.GetGrain<ICoordinatorGrain>(run!);
        try
        {
            T result = await compute(number, run!);
            await Retries.Calls.RunAsync(() => report(coordinator, number, result));
        }
        catch (Exception error) when (error is not (OperationCanceledException or ObjectDisposedException))
        {
            await coordinator.ReportFault(error.Message);
        }
        finally
        {
            DeactivateOnIdle();
        }
    }
}
