// A cluster on this machine under the Aspire dashboard: a store, two workers, and a sweep to start from there.
//   dotnet run --project src/AppHost -c Release [-- --study FILE --output DIR --port N --store garnet]
using Microsoft.Extensions.Configuration;
using VmlfnSweep.AppHost;

if (args is [Store.GarnetVerb, .. var garnet])
{
    Store.ServeGarnet(garnet);
    return;
}

IConfiguration given = new ConfigurationBuilder().AddCommandLine(args).Build();
int port = given.GetValue("port", 18880);
(string Name, string Value)[] defaults =
[
    ("ASPIRE_ALLOW_UNSECURED_TRANSPORT", "true"),
    ("ASPNETCORE_URLS", $"http://127.0.0.1:{port}"),
    ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", $"http://127.0.0.1:{port + 1}"),
    ("ASPIRE_RESOURCE_SERVICE_ENDPOINT_URL", $"http://127.0.0.1:{port + 2}"),
    ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"),
    ("ASPIRE_VERSION_CHECK_DISABLED", "true"),

    // Only in this environment are metrics sent often enough to watch.
    ("DOTNET_ENVIRONMENT", "Development"),

    // Nothing runs in a container. Naming a runtime spares the search for Docker.
    ("ASPIRE_CONTAINER_RUNTIME", "podman"),
];
foreach (var (name, value) in defaults) Environment.SetEnvironmentVariable(name, Environment.GetEnvironmentVariable(name) ?? value);

IDistributedApplicationBuilder builder = DistributedApplication.CreateBuilder(args);
using var store = new Store(port + 3, usesGarnet: given["store"] == "garnet");
IResourceBuilder<ExecutableResource> storeResource = store.AddTo(builder);
IResourceBuilder<ProjectResource>[] workers = [.. Enumerable.Range(1, 2).Select(number => builder.AddProject<Projects.Silo>($"worker-{number}")
    .WithArgs("--cluster", store.Connection, "--port", $"{port + 10 * number}", "--threads", $"{Math.Max(1, Environment.ProcessorCount / 2)}")
    .WithHttpEndpoint(port + 10 * number + 2, name: "health", isProxied: false)
    .WithHttpHealthCheck("/health", endpointName: "health")
    .WaitFor(storeResource))];

string study = Path.GetFullPath(given["study"] ?? Path.Combine(builder.AppHostDirectory, "../../examples/package.yaml"));
IResourceBuilder<ProjectResource> sweep = builder.AddProject<Projects.Client>("sweep")
    .WithArgs("run", study, "-o", Path.GetFullPath(given["output"] ?? "out"), "--cluster", store.Connection)
    .WaitFor(workers[0]).WaitFor(workers[1]);
if ((given["study"] ?? given["output"]) is null) sweep.WithExplicitStart();

Console.WriteLine($"Submit your own studies with: vmlfn run STUDY --cluster {store.Connection}");
await builder.Build().RunAsync();
