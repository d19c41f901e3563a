using StackExchange.Redis;
using VmlfnSweep.Grains;
using VmlfnSweep.Results.Surrogates;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Silo.Store;

/// <summary>A run as a list of runs shows it.</summary>
internal sealed record ListedRun(string Id, string Study, DateTimeOffset Submitted, RunProgress Progress, bool IsCancelling);

/// <summary>A cluster's runs.</summary>
internal sealed class RedisRuns(RedisStore store) : IRunRegistry
{
    // Nothing is written to a run that is not there, so that a removed run stays removed.
    private const string Claim = """
        if redis.call('HEXISTS', KEYS[1], 'progress') == 0 then return 0 end
        redis.call('HSET', KEYS[1], 'owner', ARGV[1])
        return redis.call('HINCRBY', KEYS[1], 'epoch', 1)
        """;

    private const string Cancel = """
        if redis.call('HEXISTS', KEYS[1], 'progress') == 0 then return 0 end
        return redis.call('HSET', KEYS[1], 'cancel', 1)
        """;

    public bool IsDurable => true;

    public RedisStore Store => store;

    public async Task SubmitAsync(string run, RunRequest request, Study study)
    {
        var keys = new RunKeys(run);
        ListedRun? known = await FindAsync(run);
        await store.RunAsync(redis => redis.HashDeleteAsync(keys.State, "cancel"));
        if (known?.Progress is { HasEnded: false } or { Phase: RunPhase.Done }) return;
        await store.WriteFileAsync(keys.Files, RunKeys.Request, RedisStore.Encode(request));
        await store.RunAsync(redis => redis.SetAddAsync(RunKeys.Index, run));
        RunProgress progress = known is null ? RunProgress.Before(study) : known.Progress with { Phase = RunPhase.Starting, Failure = null };
        HashEntry[] state = [new("format", RunKeys.Format), new("study", study.Name), new("submitted", (known?.Submitted ?? DateTimeOffset.UtcNow).ToUnixTimeSeconds()), new("progress", RedisStore.Encode(progress))];
        await store.RunAsync(async redis =>
        {
            await redis.HashSetAsync(keys.State, state);
            return true;
        });
    }

    public async Task<ListedRun?> FindAsync(string run)
    {
        RedisValue[] state = await store.RunAsync(redis => redis.HashGetAsync(new RunKeys(run).State, ["format", "study", "submitted", "progress", "cancel"]));
        if (state[3].IsNull) return null;
        if ((int)state[0] > RunKeys.Format) throw new InputException(new Location($"run {run}"), $"it has format {state[0]}, and this program reads up to {RunKeys.Format}. Use a newer vmlfn.");
        var progress = RedisStore.Decode<RunProgress>(state[3], $"run {run}");
        return new(run, state[1]!, DateTimeOffset.FromUnixTimeSeconds((long)state[2]), progress, !state[4].IsNull && !progress.HasEnded);
    }

    /// <summary>The oldest first.</summary>
    public async Task<ListedRun[]> ListAsync()
    {
        RedisValue[] ids = await store.RunAsync(redis => redis.SetMembersAsync(RunKeys.Index));
        return [.. (await Task.WhenAll(ids.Select(id => FindAsync(id!)))).OfType<ListedRun>().OrderBy(run => run.Submitted).ThenBy(run => run.Id, StringComparer.Ordinal)];
    }

    /// <summary>Its coordinator finds the request when it next saves its progress, or when there is one again.</summary>
    public Task RequestCancelAsync(string run) => store.RunAsync(redis => redis.ScriptEvaluateAsync(Cancel, [new RunKeys(run).State]));

    public async Task RemoveAsync(string run)
    {
        await store.RunAsync(redis => redis.KeyDeleteAsync(new RunKeys(run).All));
        await store.RunAsync(redis => redis.SetRemoveAsync(RunKeys.Index, run));
    }

    public async Task<RunProgress?> ReadProgressAsync(string run) => (await FindAsync(run))?.Progress;

    public async Task<RunRequest> ReadRequestAsync(string run) => RedisStore.Decode<RunRequest>(await store.ReadFileAsync(new RunKeys(run).Files, RunKeys.Request), $"the study of run {run}");

    public async Task<byte[]> ReadSurrogateAsync(string run) => await store.ReadFileAsync(new RunKeys(run).Files, SurrogateFile.Name) ?? throw new IOException("the run's surrogate is missing from Redis.");

    public async Task<IRunClaim> ClaimAsync(string run, Study study)
    {
        var (keys, owner) = (new RunKeys(run), Guid.NewGuid().ToString("N"));
        long epoch = (long)await store.RunAsync(redis => redis.ScriptEvaluateAsync(Claim, [keys.State], [owner]));
        if (epoch == 0) throw new IOException("the run has been removed.");
        return new RedisClaim(store, keys, new(study, StudyCopy.Of(study).Hash), owner, epoch, await store.RunAsync(redis => redis.ListLengthAsync(keys.Rows)));
    }

    public async Task<long> CountUnendedAsync(string run, string work) => (long)await store.RunAsync(redis => redis.HashGetAsync(new RunKeys(run).Unended, work));

    public async Task NoteStartAsync(string run, string work, long unended) => await store.RunAsync(redis => redis.HashSetAsync(new RunKeys(run).Unended, work, unended + 1)).ConfigureAwait(false);

    public Task NoteEndAsync(string run, string work) => store.RunAsync(redis => redis.HashDeleteAsync(new RunKeys(run).Unended, work));
}
