using System.CommandLine;
using StackExchange.Redis;
using VmlfnSweep.Client.Display;
using VmlfnSweep.Grains;
using VmlfnSweep.Grains.Devices;
using VmlfnSweep.Silo.Store;
using VmlfnSweep.Studies.Reading;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn status: a cluster's runs and workers.</summary>
internal static class StatusCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string?> name = ClusterRunCommands.RunArgument(isOptional: true);
        var command = new Command("status", "List a cluster's runs and workers.") { name };
        var cluster = new ClusterOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using IConnectionMultiplexer connection = await cluster.Read(parsed)!.ConnectAsync(ClusterRunCommands.Patience, cancellation);
            var store = new RedisStore(connection, ClusterRunCommands.Patience, cancellation);
            ListedRun[] runs = await new RedisRuns(store).ListAsync();
            PrintRuns(parsed.GetValue(name) is { } wanted ? [ClusterRunCommands.Find(runs, wanted, _ => true)] : runs, terminal);
            terminal.Print("");
            PrintWorkers(await new WorkerList(store).ReadAsync(), terminal);
        });
        return command;
    }

    public static string StateOf(ListedRun run) =>
        run.IsCancelling ? "cancelling" : run.Progress is { HasEnded: false, IsStarved: true } ? "waiting" : Words<RunPhase>.Of(run.Progress.Phase);

    private static void PrintRuns(ListedRun[] runs, Terminal terminal)
    {
        static string[] Line(ListedRun run) =>
        [
            run.Id, StateOf(run), $"{run.Progress.Tally.Rows}", $"{run.Progress.Designs}", $"{run.Progress.Tally.Failed}", $"{run.Progress.Tally.Inaccurate}",
            $"{run.Submitted:yyyy-MM-dd HH:mm}", run.Progress.Failure?.Split('\n')[0] ?? "",
        ];
        if (runs.Length == 0) terminal.Print("No runs.");
        else TextTable.Print(terminal, ["run", "state", "saved", "designs", "failed", "inaccurate", "submitted (UTC)", "note"], runs.Select(Line));
    }

    private static void PrintWorkers(ListedWorker[] workers, Terminal terminal)
    {
        static string[] Line(ListedWorker worker, DeviceAdvert device) =>
        [
            worker.Advert.Name, worker.Address, device.Info.Name, $"{device.Threads}", $"{device.Jobs}", $"{device.FreeBytes / 1e9:F1} GB",
            worker.Advert.IsDraining ? "draining" : device.IsSetAside ? $"set aside: {device.Warning}" : device.Info.Model,
        ];
        if (workers.Length == 0) terminal.Print("No workers.");
        else TextTable.Print(terminal, ["worker", "address", "device", "threads", "jobs", "free", "note"], workers.SelectMany(worker => worker.Advert.Devices.Select(device => Line(worker, device))));
    }
}
