// Runs a sweep under the Aspire dashboard, which shows its state and output:
//   dotnet run --project src/AppHost -c Release [-- --study FILE --output DIR]
(string Name, string Value)[] defaults =
[
    ("ASPIRE_ALLOW_UNSECURED_TRANSPORT", "true"),
    ("ASPNETCORE_URLS", "http://127.0.0.1:18880"),
    ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", "http://127.0.0.1:18881"),
    ("ASPIRE_RESOURCE_SERVICE_ENDPOINT_URL", "http://127.0.0.1:18882"),
    ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"),
    ("ASPIRE_VERSION_CHECK_DISABLED", "true"),
];
foreach (var (name, value) in defaults) Environment.SetEnvironmentVariable(name, Environment.GetEnvironmentVariable(name) ?? value);

IDistributedApplicationBuilder builder = DistributedApplication.CreateBuilder(args);
string study = Path.GetFullPath(builder.Configuration["study"] ?? Path.Combine(builder.AppHostDirectory, "../../examples/package.yaml"));
builder.AddProject<Projects.Client>("sweep").WithArgs("run", study, "-o", Path.GetFullPath(builder.Configuration["output"] ?? "out"));
await builder.Build().RunAsync();
