using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using VmlfnSweep.Grains;
using VmlfnSweep.Grains.Coordination;
using VmlfnSweep.Grains.Work;

namespace VmlfnSweep.Silo;

/// <summary>What every silo has, however it finds its cluster.</summary>
internal static class SiloSetup
{
    public static ISiloBuilder AddSweeps(this ISiloBuilder silo, WorkerOptions worker, IRunRegistry registry, CoordinatorOptions coordinator) => silo
        .AddPlacementDirector<KeyedSiloPlacement, KeyedSiloDirector>()

        // A work grain is called once, so remembering where a million of them were, as Orleans would, only fills memory.
        .Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 2000)
        .ConfigureServices(services => services.AddSingleton(worker).AddSingleton(registry).AddSingleton(coordinator).AddSingleton<Worker>().AddSweepMessages());

    public static IServiceCollection AddSweepMessages(this IServiceCollection services) => services.AddSerializer(serializer => serializer.AddJsonSerializer(
        type => type.Namespace?.StartsWith("VmlfnSweep.", StringComparison.Ordinal) == true && !type.IsInterface && !type.IsArray && !type.IsAssignableTo(typeof(Exception)), Messages.Json));

    /// <summary>A host that reads no settings, and leaves signals to the command, which must commit or drain before the silo stops.</summary>
    public static HostApplicationBuilder NewHost()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        return builder;
    }

    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
