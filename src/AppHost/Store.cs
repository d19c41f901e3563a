using System.Net;
using System.Net.Sockets;
using Garnet;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace VmlfnSweep.AppHost;

/// <summary>The cluster's store on loopback: redis-server where it is installed, or else Garnet, which this program hosts. Its data lasts until the AppHost stops.</summary>
internal sealed class Store(int port, bool usesGarnet) : IDisposable
{
    public const string GarnetVerb = "serve-garnet";

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("vmlfn-store-");

    public string Connection => $"127.0.0.1:{port}";

    /// <summary>Serves until the process is ended.</summary>
    public static void ServeGarnet(string[] arguments)
    {
        using var server = new GarnetServer(arguments);
        server.Start();
        Thread.Sleep(Timeout.Infinite);
    }

    public IResourceBuilder<ExecutableResource> AddTo(IDistributedApplicationBuilder builder)
    {
        string? redis = usesGarnet ? null : Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "redis-server")).FirstOrDefault(File.Exists);
        string[] address = ["--port", $"{port}", "--bind", "127.0.0.1"];
        builder.Services.AddHealthChecks().AddAsyncCheck("store", ListensAsync);

        // Orleans and our commits both use scripts, which Garnet runs only if told to.
        return (redis is null
            ? builder.AddExecutable("store", "dotnet", data.FullName, [typeof(Store).Assembly.Location, GarnetVerb, .. address, "--lua", "--lua-transaction-mode"])
            : builder.AddExecutable("store", redis, data.FullName, [.. address, "--appendonly", "yes", "--save", ""])).WithHealthCheck("store");
    }

    public void Dispose() => data.Delete(recursive: true);

    private async Task<HealthCheckResult> ListensAsync(CancellationToken cancellation)
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, port, cancellation);
            return HealthCheckResult.Healthy();
        }
        catch (SocketException error)
        {
            return HealthCheckResult.Unhealthy(error.Message);
        }
    }
}
