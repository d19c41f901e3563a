using StackExchange.Redis;
using VmlfnSweep.Grains;
using VmlfnSweep.Silo.Cluster;
using VmlfnSweep.Silo.Store;

namespace VmlfnSweep.Tests.Cluster;

/// <summary>A Redis server with workers and clients, all real processes on loopback.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    public const string Password = "s3cret-of-the-store";

    private readonly int port = Ports.Free(1);
    private readonly List<Child> children = [];
    private IConnectionMultiplexer? connection;

    public Sandbox Box { get; } = new();

    public string Connection => $"127.0.0.1:{port},password={Password}";

    public Child Redis { get; private set; } = null!;

    public List<Child> Workers { get; } = [];

    public IConnectionMultiplexer Multiplexer => connection!;

    public RedisRuns Runs => new(new(Multiplexer, TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken));

    /// <summary>All that every process has printed.</summary>
    public string Logs => string.Join("\n----\n", children.Where(child => child != Redis).Select(child => $"[{child.Id}]\n{child.Output}"));

    public static async Task<LocalCluster> StartAsync(int workers, params string[] options)
    {
        Assert.SkipWhen(Child.OnPath("redis-server") is null, "Needs redis-server on the PATH.");
        var cluster = new LocalCluster();
        try
        {
            await cluster.StartRedisAsync();
            cluster.connection = await new ClusterAccess(cluster.Connection, null, false).ConnectAsync(TimeSpan.FromSeconds(30), TestContext.Current.CancellationToken);
            await Task.WhenAll(Enumerable.Range(0, workers).Select(_ => cluster.AddWorker(options).SaysAsync("has joined")));
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>A study whose designs the test worker acts out. See its Program.cs.</summary>
    public string Scripted(string name, int designs, string behaviour) => Box.Write(name + ".yaml", $$$"""
        name: {{{name}}}
        physics: heat
        length_unit: mm
        parameters: {k: {default: 2, min: 1, max: 4}, {{{behaviour}}}}
        materials: {m: {conductivity: k}}
        layers: [{thickness: 1, x: [0, 10], y: [0, 10], material: m, power: 1}]
        boundaries: [{face: bottom, temperature: 300}]
        sweep: {sampler: sobol, points: {{{designs}}}}
        """);

    public Task StartRedisAsync()
    {
        Redis = Adopt(new("redis-server", ["--port", $"{port}", "--bind", "127.0.0.1", "--requirepass", Password, "--appendonly", "yes", "--appendfsync", "always", "--save", ""], Box[""]));
        return Redis.SaysAsync("Ready to accept");
    }

    public Child AddWorker(params string[] options)
    {
        Workers.Add(Adopt(Child.TestWorker(["--cluster", Connection, "--port", $"{Ports.Free()}", .. options.Contains("--threads") ? options : [.. options, "--threads", "1"]])));
        return Workers[^1];
    }

    public Child Submit(string study, string folder = "out", params string[] options) => Adopt(Child.Vmlfn(["run", study, "-o", Box[folder], "--cluster", Connection, .. options]));

    public Task<Vmlfn> CommandAsync(params string[] arguments) => Vmlfn.RunAsync([.. arguments, "--cluster", Connection]);

    /// <summary>Starts a worker in place of each that has ended, as a service manager would.</summary>
    public int Revive()
    {
        int ended = Workers.RemoveAll(worker => worker.HasExited);
        for (int i = 0; i < ended; i++) AddWorker();
        return ended;
    }

    /// <summary>The worker whose log has the latest epoch; null if that one has ended.</summary>
    public async Task<Child?> CoordinatorAsync()
    {
        string run = (await Runs.ListAsync())[0].Id, epoch = (await Runs.Store.RunAsync(redis => redis.HashGetAsync(new RunKeys(run).State, "epoch")))!;
        return Workers.Find(worker => !worker.HasExited && worker.Output.Contains($"(epoch {epoch})", StringComparison.Ordinal));
    }

    public async Task<RunProgress?> ProgressAsync(string? study = null) => (await Runs.ListAsync()).FirstOrDefault(run => study is null || run.Study == study)?.Progress;

    public Task UntilAsync(string what, Func<RunProgress, bool> holds, string? study = null) =>
        Wait.UntilAsync(() => $"{what}, after:\n{Logs}", async () => await ProgressAsync(study) is { } progress && holds(progress));

    public async Task FinishesAsync(Child client, int code = 0, int seconds = 240)
    {
        await Wait.UntilAsync(() => $"the run to end, after:\n{Logs}", () => client.HasExited, seconds);
        Assert.True(await client.ExitAsync() == code, Logs);
    }

    /// <summary>In the folder, and in the store itself, from which the folder could have dropped a double.</summary>
    public async Task AssertEachOnceAsync(int designs, string folder = "out")
    {
        Assert.Equal([(long)designs, (long)designs, 0L], Duck.Query(Box[folder], "SELECT count(*), count(DISTINCT point), count(*) FILTER (t_max <> point) FROM RESULTS").Single());
        string run = Results.Storage.RunManifest.Read(Box[$"{folder}/run.json"]).ClusterRun!;
        foreach (var (part, bytes) in (await Runs.Store.RunAsync(redis => redis.ListRangeAsync(new RunKeys(run).Rows))).Index()) Box.Write($"{run}/results/{part}.parquet", (byte[])bytes!);
        Assert.Equal([(long)designs, (long)designs], Duck.Query(Box[run], "SELECT count(*), count(DISTINCT point) FROM RESULTS").Single());
        Assert.DoesNotContain("   at ", Logs, StringComparison.Ordinal);
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null) await connection.DisposeAsync();
        children.ForEach(child => child.Dispose());
        Box.Dispose();
    }

    private Child Adopt(Child child)
    {
        children.Add(child);
        return child;
    }
}
