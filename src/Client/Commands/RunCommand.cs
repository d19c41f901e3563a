using System.CommandLine;
using System.Diagnostics;
using VmlfnSweep.Client.Display;
using VmlfnSweep.Grains;
using VmlfnSweep.Grains.Devices;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Silo;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn run: the sweep, on a silo in this process.</summary>
internal static class RunCommand
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "The run's folder.", DefaultValueFactory = _ => "out" };
        var requireGpu = new Option<bool>("--require-gpu") { Description = "Never solve a design on a CPU, even if a GPU fails." };
        var command = new Command("run", "Solve every design of a study into Parquet files. Run it again on the same folder to resume.") { output, requireGpu };
        var (study, compute) = (new StudyOptions(command), new ComputeOptions(command));
        command.SetAction(async (parsed, cancellation) =>
            (int)await RunAsync(study.Load(parsed, terminal), parsed.GetRequiredValue(output), compute.Read(parsed), parsed.GetValue(requireGpu), terminal, cancellation));
        return command;
    }

    private static async Task<ExitCode> RunAsync(Study study, string path, WorkerOptions worker, bool requiresGpu, Terminal terminal, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException(new Location("-o"), "name a folder for the results.");
        if (requiresGpu && worker.Gpus.Count == 0) throw new EnvironmentException("--require-gpu: there is no GPU to use. 'vmlfn devices' lists what there is.");
        long start = Stopwatch.GetTimestamp();
        using var folder = RunFolder.Open(path, study);
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(worker, folder, new());
        ICoordinatorGrain coordinator = silo.Grains.GetGrain<ICoordinatorGrain>(Guid.NewGuid().ToString("N"));
        if (await coordinator.Start(new(study.Source, requiresGpu ? DeviceNeed.Gpu : DeviceNeed.Any)) is { } refusal) throw new EnvironmentException(refusal);
        RunProgress end = await ProgressDisplay.FollowAsync(terminal, async () =>
        {
            if (cancellation.IsCancellationRequested) await coordinator.Cancel();
            return await coordinator.AwaitProgress(Refresh);
        });
        return RunSummary.Print(study, end, path, Stopwatch.GetElapsedTime(start), terminal);
    }
}
