using VmlfnSweep.Kernels.Threading;

namespace VmlfnSweep.Solver.Reuse;

/// <summary>
/// Results of pure functions, kept by key within a budget; the least recently used go first. Threads that want the same result
/// compute it once between them. A disposable result is disposed when it has been dropped and its last lease has ended.
/// </summary>
internal sealed class ReuseCache(long budgetBytes) : IDisposable
{
    private readonly Dictionary<object, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byAge = [];
    private long bytesHeld;

    /// <summary>How many results had to be computed.</summary>
    public int Computed { get; private set; }

    /// <summary>For results that need no disposal.</summary>
    public T Get<T>(object key, long bytes, Func<T> compute) where T : notnull => Use(key, bytes, compute, value => value);

    public TResult Use<T, TResult>(object key, long bytes, Func<T> compute, Func<T, TResult> use) where T : notnull
    {
        var (entry, isNew) = Lease(key, bytes, () => compute());
        try
        {
            if (isNew) entry.Result.RunSynchronously(TaskScheduler.Default);
            else ComputePool.HelpUntil(entry.Result);
            return use((T)entry.Result.GetAwaiter().GetResult());
        }
        finally
        {
            lock (entries)
            {
                entry.Leases--;
                entry.IsDoomed |= entry.Result.IsFaulted;
                if (entry.IsDoomed && entry.Leases == 0) Drop(entry);
            }
        }
    }

    public void Dispose()
    {
        lock (entries)
        {
            foreach (Entry entry in byAge.ToList())
            {
                entry.IsDoomed = true;
                if (entry.Leases == 0) Drop(entry);
            }
        }
    }

    private (Entry Entry, bool IsNew) Lease(object key, long bytes, Func<object> compute)
    {
        lock (entries)
        {
            bool isNew = !entries.TryGetValue(key, out LinkedListNode<Entry>? node);
            if (node is null)
            {
                // Room is made first, so that the old and the new are never both in memory.
                for (LinkedListNode<Entry>? old = byAge.First, next; old is not null && bytesHeld + bytes > budgetBytes; old = next)
                {
                    next = old.Next;
                    if (old.Value.Leases == 0) Drop(old.Value);
                }

                entries[key] = node = new(new Entry(key, bytes, new Task<object>(compute)) { IsDoomed = budgetBytes == 0 });
                (bytesHeld, Computed) = (bytesHeld + bytes, Computed + 1);
            }
            else
            {
                byAge.Remove(node);
            }

            byAge.AddLast(node);
            node.Value.Leases++;
            return (node.Value, isNew);
        }
    }

    private void Drop(Entry entry)
    {
        byAge.Remove(entries[entry.Key]);
        entries.Remove(entry.Key);
        bytesHeld -= entry.Bytes;
        if (entry.Result.IsCompletedSuccessfully) (entry.Result.Result as IDisposable)?.Dispose();
    }

    private sealed record Entry(object Key, long Bytes, Task<object> Result)
    {
        public int Leases { get; set; }

        public bool IsDoomed { get; set; }
    }
}
