using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;
using VmlfnSweep.Grains;
using VmlfnSweep.Silo.Commands;
using VmlfnSweep.Silo.Store;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Silo.Cluster;

/// <summary>Hands a run to its coordinator through a gateway. That is all a client needs the silos for: the rest it reads from the store.</summary>
internal sealed class Submission(ClusterAccess access, IConnectionMultiplexer connection, Terminal terminal)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    public async Task SubmitAsync(string run, RunRequest request, CancellationToken cancellation)
    {
        if (request.Study.Files.Values.Sum(file => (long)file.Length) + request.Study.Text.Length > ClusterSetup.MostStudyBytes)
        {
            throw new InputException(new Location(request.Study.Path), $"with its files this study is larger than the {ClusterSetup.MostStudyBytes >> 20} MB that a cluster takes.");
        }

        var list = new WorkerList(new(connection, Patience, cancellation));
        long start = TimeProvider.System.GetTimestamp();
        for (bool hasSaid = false; ; await Task.Delay(TimeSpan.FromMilliseconds(300), cancellation))
        {
            ListedWorker[] workers = await list.ReadAsync();
            foreach (ListedWorker worker in workers) Check(worker);
            string problem = "no worker has joined it. Start one with 'vmlfn worker'";
            try
            {
                if (workers.Length > 0) await StartAsync(run, request, cancellation);
                if (workers.Length > 0) return;
            }
            catch (Exception error) when (error is OrleansException or TimeoutException or RedisException or IOException)
            {
                problem = $"no worker accepts the connection{(access.Credentials is null ? "" : ". Check that the same authority has signed their certificates and this one")}";
            }

            if (TimeProvider.System.GetElapsedTime(start) > Patience) throw new EnvironmentException($"the cluster at {access} cannot take the run: {problem}.");
            if (!hasSaid) terminal.Say("Waiting for a worker.");
            hasSaid = true;
        }
    }

    /// <summary>One attempt.</summary>
    public async Task StartAsync(string run, RunRequest request, CancellationToken cancellation)
    {
        HostApplicationBuilder builder = SiloSetup.NewHost();
        builder.UseOrleansClient(client =>
        {
            client.UseRedisClustering(redis => ClusterSetup.Share(redis, access, connection))
                .Configure<Orleans.Configuration.ClusterOptions>(ClusterSetup.Name)
                .Configure<ClientMessagingOptions>(ClusterSetup.Tune)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
                .Services.AddSweepMessages();
            if (access.Credentials is { } credentials) client.UseTls(credentials.Secure);
        });
        using IHost host = builder.Build();
        await host.StartAsync(cancellation);
        string? refusal = await host.Services.GetRequiredService<IClusterClient>().GetGrain<ICoordinatorGrain>(run).Start(request).WaitAsync(cancellation);
        await host.StopAsync(cancellation);
        if (refusal is not null) throw new InputException(refusal.Split('\n'));
    }

    private void Check(ListedWorker worker)
    {
        if (worker.UsesTls != (access.Credentials is not null) && !access.Redis.Ssl)
        {
            throw new EnvironmentException(worker.UsesTls ? "the workers turn away a client without a certificate. Give --tls-cert and --tls-ca." : "the workers do not use TLS. Leave out --tls-cert and --tls-ca.");
        }

        access.RequireSafe(IPEndPoint.Parse(worker.Address).Address, $"worker {worker.Advert.Name}");
    }
}
