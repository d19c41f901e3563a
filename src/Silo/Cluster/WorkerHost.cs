using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;
using VmlfnSweep.Grains;
using VmlfnSweep.Grains.Coordination;
using VmlfnSweep.Grains.Work;
using VmlfnSweep.Silo.Commands;
using VmlfnSweep.Silo.Store;

namespace VmlfnSweep.Silo.Cluster;

/// <summary>A worker's life: it joins, serves, and drains. If the others declare it dead, as after a freeze, it joins again as a new silo.</summary>
/// <param name="endpoint">With port 0, it finds a free one.</param>
internal sealed class WorkerHost(ClusterAccess access, IPEndPoint endpoint, WorkerOptions options, Terminal terminal)
{
    private const int FirstPort = 11110;

    private static readonly TimeSpan RedisPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);

    public async Task RunAsync(CancellationToken drain, CancellationToken hurry)
    {
        using HealthEndpoint health = ClaimPorts();
        await using IConnectionMultiplexer connection = await access.ConnectAsync(RedisPatience, drain);
        while (await ServeAsync(connection, health, drain, hurry) && !drain.IsCancellationRequested) terminal.Warn("the cluster has given this worker up for dead. It joins again.");
    }

    /// <summary>Returns whether the silo was expelled.</summary>
    private async Task<bool> ServeAsync(IConnectionMultiplexer connection, HealthEndpoint health, CancellationToken drain, CancellationToken hurry)
    {
        var (expulsion, address) = (new Expulsion(), new IPEndPoint(endpoint.Address, health.Port - 2));
        var store = new RedisStore(connection, TimeSpan.FromMinutes(30), hurry);
        using IHost host = Build(connection, store, address, expulsion);
        Worker worker = host.Services.GetRequiredService<Worker>();
        await worker.Hardware.TestAsync();
        try
        {
            await host.StartAsync(drain);
        }
        catch (Exception error) when (!drain.IsCancellationRequested)
        {
            if (expulsion.Happened.IsCompleted) return true;
            throw new EnvironmentException($"this worker cannot join the cluster at {access}. Check that the workers reach each other and use the same TLS. ({error.GetBaseException().Message.Split('\n')[0]})");
        }

        using var leaving = new CancellationTokenSource();
        var list = new WorkerList(new(connection, TimeSpan.Zero, CancellationToken.None));
        health.IsHealthy = () => connection.IsConnected && !worker.Advert.IsDraining && !expulsion.Happened.IsCompleted;
        ListedWorker Describe() => new(worker.Advert, address.ToString(), access.Credentials is not null);
        await list.ListAsync(Describe());
        Task listing = list.KeepListedAsync(Describe, leaving.Token);
        terminal.Say($"Worker {options.Name} has joined at {address}, with {string.Join(", ", worker.Advert.Devices.Select(device => device.Info.Name))}.");
        await Task.WhenAny(expulsion.Happened, Task.Delay(Timeout.Infinite, drain));
        if (!expulsion.Happened.IsCompleted)
        {
            terminal.Say("Draining: the designs under way are finished first. Signal again to leave them to other workers.");
            await Task.WhenAny(worker.DrainAsync(hurry), expulsion.Happened);
        }

        await leaving.CancelAsync();
        await listing;
        bool isExpelled = expulsion.Happened.IsCompleted;
        using var patience = new CancellationTokenSource(isExpelled ? TimeSpan.Zero : StopPatience);
        await Task.WhenAny(host.StopAsync(patience.Token), Task.Delay(StopPatience, CancellationToken.None));
        if (!isExpelled) terminal.Say("The worker has left the cluster.");
        return isExpelled;
    }

    private IHost Build(IConnectionMultiplexer connection, RedisStore store, IPEndPoint address, Expulsion expulsion)
    {
        HostApplicationBuilder builder = SiloSetup.NewHost();
        builder.AddObservation(terminal);
        builder.UseOrleans(silo =>
        {
            silo.ConfigureEndpoints(address.Address, address.Port, address.Port + 1)
                .UseRedisClustering(redis => ClusterSetup.Share(redis, access, connection))
                .UseRedisReminderService(redis => (redis.ConfigurationOptions, redis.CreateMultiplexer) = (access.Redis, _ => Task.FromResult((connection, true))))
                .Configure<Orleans.Configuration.ClusterOptions>(ClusterSetup.Name)
                .Configure<SiloMessagingOptions>(ClusterSetup.Tune)
                .Configure<ClusterMembershipOptions>(ClusterSetup.Tune)
                .Configure<ReminderOptions>(reminders => (reminders.MinimumReminderPeriod, reminders.RefreshReminderListPeriod) = (CoordinatorOptions.ReminderPeriod, TimeSpan.FromSeconds(15)))
                .AddSweeps(options, new RedisRuns(store), new());
            if (access.Credentials is { } credentials) silo.UseTls(credentials.Secure);
        });
        builder.Services.AddSingleton<IFatalErrorHandler>(expulsion);
        return builder.Build();
    }

    /// <summary>The health port is held from the start, which keeps other workers off the two below it.</summary>
    private HealthEndpoint ClaimPorts()
    {
        for (int port = endpoint.Port > 0 ? endpoint.Port : FirstPort; ; port += 10)
        {
            try
            {
                foreach (int wanted in (int[])[port, port + 1])
                {
                    using var probe = new TcpListener(endpoint.Address, wanted);
                    probe.Start();
                }

                return new(port + 2);
            }
            catch (SocketException error) when (endpoint.Port > 0 || port > FirstPort + 1000 || error.SocketErrorCode != SocketError.AddressAlreadyInUse)
            {
                throw new EnvironmentException($"cannot listen on {endpoint.Address}, ports {port} to {port + 2}: {error.Message}. Choose others with --address and --port.");
            }
            catch (SocketException)
            {
                // Another worker on this machine has them.
            }
        }
    }

    /// <summary>In place of Orleans' own handler, which would abort the process with a dump.</summary>
    private sealed class Expulsion : IFatalErrorHandler
    {
        private readonly TaskCompletionSource happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Happened => happened.Task;

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => happened.TrySetResult();
    }
}
