namespace VmlfnSweep.Grains.Coordination;

/// <summary>Work that has been handed out and not yet reported. Only the coordinator's own turns touch it.</summary>
internal sealed class Outstanding<T>
{
    private readonly Dictionary<long, TaskCompletionSource<T>> waiting = [];

    public int Reported { get; private set; }

    public async Task<T> HandOutAsync(long number, Func<Task> accept)
    {
        var report = waiting[number] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await Retries.Calls.RunAsync(accept);
        return await report.Task;
    }

    public Task Report(long number, T result)
    {
        if (!waiting.Remove(number, out var report)) return Task.CompletedTask;
        Reported++;
        report.SetResult(result);
        return Task.CompletedTask;
    }
}
