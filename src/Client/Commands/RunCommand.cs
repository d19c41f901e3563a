using System.CommandLine;
using System.Diagnostics;
using VmlfnSweep.Client.Display;
using VmlfnSweep.Grains;
using VmlfnSweep.Grains.Work;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Silo;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn run: the sweep, on a silo in this process.</summary>
internal static class RunCommand
{
    private const int DesignsInFlightPerThread = 16;

    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "The run's folder.", DefaultValueFactory = _ => "out" };
        var command = new Command("run", "Solve every design of a study into Parquet files. Run it again on the same folder to resume.") { output };
        var (study, compute) = (new StudyOptions(command), new ComputeOptions(command));
        command.SetAction(async (parsed, cancellation) =>
            (int)await RunAsync(study.Load(parsed, terminal), parsed.GetRequiredValue(output), compute.Read(parsed), terminal, cancellation));
        return command;
    }

    private static async Task<ExitCode> RunAsync(Study study, string path, WorkerOptions worker, Terminal terminal, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(path)) throw new InputException(new Location("-o"), "name a folder for the results.");
        long start = Stopwatch.GetTimestamp();
        using var folder = RunFolder.Open(path, study);
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(worker, new(_ => folder, DesignsInFlightPerThread * worker.Threads));
        ICoordinatorGrain coordinator = silo.Grains.GetGrain<ICoordinatorGrain>(Guid.NewGuid().ToString("N"));
        await coordinator.Start(study.Source);
        RunProgress end = await ProgressDisplay.FollowAsync(terminal, async () =>
        {
            if (cancellation.IsCancellationRequested) await coordinator.Cancel();
            return await coordinator.AwaitProgress(Refresh);
        });
        return RunSummary.Print(study, end, path, Stopwatch.GetElapsedTime(start), terminal);
    }
}
