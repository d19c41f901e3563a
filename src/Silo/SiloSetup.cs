using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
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
        .ConfigureServices(services => services.AddSingleton(worker).AddSingleton(registry).AddSingleton(coordinator).AddSingleton<Worker>().AddSweepMessages());

    /// <summary>The projects below Grains know nothing of Orleans, so their records cross between silos as JSON, which keeps every bit of a double.</summary>
    public static IServiceCollection AddSweepMessages(this IServiceCollection services) => services.AddSerializer(serializer => serializer.AddJsonSerializer(
        type => type.Namespace?.StartsWith("VmlfnSweep.", StringComparison.Ordinal) == true && !type.IsInterface && !type.IsArray,
        new JsonSerializerOptions { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals }));
}
