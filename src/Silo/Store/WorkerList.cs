using StackExchange.Redis;
using VmlfnSweep.Grains;

namespace VmlfnSweep.Silo.Store;

internal sealed record ListedWorker(WorkerAdvert Advert, string Address, bool UsesTls);

/// <summary>The workers as they last described themselves, for clients. An entry lapses soon after its worker falls silent.</summary>
internal sealed class WorkerList(RedisStore store)
{
    private const string Index = "vmlfn:workers";

    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Life = TimeSpan.FromSeconds(8);

    public async Task<ListedWorker[]> ReadAsync()
    {
        var workers = new List<ListedWorker>();
        foreach (RedisValue address in await store.RunAsync(redis => redis.SetMembersAsync(Index)))
        {
            if ((byte[]?)await store.RunAsync(redis => redis.StringGetAsync(KeyOf(address!))) is { } entry) workers.Add(RedisStore.Decode<ListedWorker>(entry, $"worker {address}"));
            else await store.RunAsync(redis => redis.SetRemoveAsync(Index, address));
        }

        return [.. workers.OrderBy(worker => worker.Address, StringComparer.Ordinal)];
    }

    /// <summary>Renews a worker's entry until it is leaving, and then lets it lapse at once.</summary>
    public async Task KeepListedAsync(Func<ListedWorker> describe, CancellationToken leaving)
    {
        while (!leaving.IsCancellationRequested)
        {
            await Task.Delay(Renewal, leaving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await ListAsync(describe(), leaving.IsCancellationRequested ? TimeSpan.FromMilliseconds(1) : Life);
        }
    }

    public async Task ListAsync(ListedWorker worker, TimeSpan? life = null)
    {
        try
        {
            await store.RunAsync(redis => redis.StringSetAsync(KeyOf(worker.Address), RedisStore.Encode(worker), life ?? Life));
            await store.RunAsync(redis => redis.SetAddAsync(Index, worker.Address));
        }
        catch (IOException)
        {
            // The next renewal tries again.
        }
    }

    private static RedisKey KeyOf(string address) => $"vmlfn:worker:{address}";
}
