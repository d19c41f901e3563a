namespace VmlfnSweep.Grains.Coordination;

/// <summary>Does something for each item, with a bounded number in flight. It runs in the coordinator's turns.</summary>
internal static class Window
{
    /// <param name="width">Asked again whenever an item ends, since workers come and go.</param>
    public static async Task ForEachAsync<T>(IEnumerable<T> items, Func<int> width, Func<T, Task> work, CancellationToken cancellation)
    {
        using IEnumerator<T> queue = items.GetEnumerator();
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        int lanes = 0;
        bool Next() => !ended.Task.IsCompleted && !cancellation.IsCancellationRequested && queue.MoveNext();
        void Widen()
        {
            while (lanes < width() && Next()) _ = LaneAsync(queue.Current);
        }

        async Task LaneAsync(T item)
        {
            lanes++;
            try
            {
                await Task.Yield();
                await work(item);
                lanes--;
                Widen();
                if (lanes == 0) ended.TrySetResult();
            }
            catch (Exception error)
            {
                ended.TrySetException(error);
            }
        }

        Widen();
        if (lanes > 0) await ended.Task;
        cancellation.ThrowIfCancellationRequested();
    }
}
