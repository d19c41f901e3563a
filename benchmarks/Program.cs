using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using VmlfnSweep.Benchmarks;

// dotnet run --project benchmarks -c Release -- --filter '*'
// dotnet run --project benchmarks -c Release -- traffic STUDY [NAME=VALUE ...]
// dotnet run --project benchmarks -c Release -- bare STUDY THREADS [NAME=VALUE ...]
if (args is ["bare", var swept, var threads, .. var changes]) await BareLoop.RunAsync(swept, int.Parse(threads, provider: null), changes);
else if (args is ["traffic", var study, .. var settings]) DeviceTraffic.Print(study, settings);
else BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
