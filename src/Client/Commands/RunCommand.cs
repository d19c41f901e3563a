using System.CommandLine;
using System.Diagnostics;
using System.Security.Cryptography;
using StackExchange.Redis;
using VmlfnSweep.Client.Display;
using VmlfnSweep.Grains;
using VmlfnSweep.Grains.Devices;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Silo;
using VmlfnSweep.Silo.Cluster;
using VmlfnSweep.Silo.Store;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn run: the sweep, on a silo in this process or on a cluster.</summary>
internal sealed class RunCommand(Study study, string path, bool writesReport, Terminal terminal, CancellationToken cancellation)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    private readonly long start = Stopwatch.GetTimestamp();

    public static Command Create(Terminal terminal)
    {
        var requireGpu = new Option<bool>("--require-gpu") { Description = "Never solve a design on a CPU, even if a GPU fails." };
        var noReport = new Option<bool>("--no-report") { Description = "Write no report.html, which takes two more solves for its maps." };
        Option<string> output = OutputOption();
        var command = new Command("run", "Solve every design of a study into Parquet files. Run it again on the same folder to resume.") { output, requireGpu, noReport };
        var (study, compute, cluster) = (new StudyOptions(command), new ComputeOptions(command), new ClusterOptions(command, isRequired: false));
        command.SetAction(async (parsed, cancellation) =>
        {
            var run = new RunCommand(study.Load(parsed, terminal), parsed.GetRequiredValue(output), !parsed.GetValue(noReport), terminal, cancellation);
            DeviceNeed least = parsed.GetValue(requireGpu) ? DeviceNeed.Gpu : DeviceNeed.Any;
            if (cluster.Read(parsed) is not { } access) return (int)await run.HereAsync(compute.Read(parsed), least);
            DeviceNeed named = compute.NeedOnCluster(parsed);
            if (named == DeviceNeed.Cpu && least == DeviceNeed.Gpu) throw new InputException(new Location("--require-gpu"), "it cannot go with --device cpu.");
            return (int)await run.OnClusterAsync(access, named == DeviceNeed.Any ? least : named);
        });
        return command;
    }

    public static Option<string> OutputOption()
    {
        var output = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "The run's folder.", DefaultValueFactory = _ => "out" };
        output.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var name }] && string.IsNullOrWhiteSpace(name)) result.AddError("-o: name a folder for the results.");
        });
        return output;
    }

    /// <summary>The study's name in letters that are safe in a key and a shell, and six random ones.</summary>
    private static string NewId(Study study) =>
        $"{string.Concat(study.Name.Take(24).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-')).Trim('-')}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}".TrimStart('-');

    private async Task<ExitCode> HereAsync(WorkerOptions worker, DeviceNeed need)
    {
        if (need == DeviceNeed.Gpu && worker.Gpus.Count == 0) throw new EnvironmentException("--require-gpu: there is no GPU to use. 'vmlfn devices' lists what there is.");
        using var folder = RunFolder.Open(path, study);
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(worker, folder, new());
        ICoordinatorGrain coordinator = silo.Grains.GetGrain<ICoordinatorGrain>("run");
        if (await coordinator.Start(new(study.Source, need)) is { } refusal) throw new EnvironmentException(refusal);
        return await FinishAsync(folder, worker, await ProgressDisplay.FollowAsync(terminal, async () =>
        {
            if (cancellation.IsCancellationRequested) await coordinator.Cancel();
            return await coordinator.AwaitProgress(Refresh);
        }));
    }

    private async Task<ExitCode> OnClusterAsync(ClusterAccess access, DeviceNeed need)
    {
        await using IConnectionMultiplexer connection = await access.ConnectAsync(ClusterRunCommands.Patience, cancellation);
        using var folder = RunFolder.Open(path, study);
        string id = folder.ClusterRun ??= NewId(study);
        var runs = new RedisRuns(new(connection, TimeSpan.FromMinutes(10), cancellation));
        var mirror = new RunMirror(runs, id, folder, study);
        ListedRun? known = await runs.FindAsync(id);
        if (known is null) await mirror.SeedAsync();
        if (known is not ({ Progress.Phase: RunPhase.Done } or { Progress.HasEnded: false, IsCancelling: false }))
        {
            await new Submission(access, connection, terminal).SubmitAsync(id, new(study.Source, need), cancellation);
        }

        terminal.Say($"This is run {id} on the cluster. It goes on if this command stops.");
        var workers = new WorkerList(runs.Store);
        try
        {
            return await FinishAsync(folder, new([], Environment.ProcessorCount), await ProgressDisplay.FollowAsync(terminal, async () =>
            {
                await Task.Delay(Refresh, cancellation);
                RunProgress progress = await mirror.PullAsync();
                return progress with { IsStarved = progress.IsStarved || await workers.ReadAsync() is [] };
            }));
        }
        catch (OperationCanceledException)
        {
            terminal.Say($"vmlfn: interrupted. The run goes on. Run the same command to follow it again, or stop it with 'vmlfn cancel {id} --cluster …'.");
            return ExitCode.Interrupted;
        }
    }

    /// <param name="here">What the report's maps are solved on.</param>
    private async Task<ExitCode> FinishAsync(RunFolder folder, WorkerOptions here, RunProgress end)
    {
        ExitCode code = RunSummary.Print(study, end, path, Stopwatch.GetElapsedTime(start), terminal);
        if (end.Phase == RunPhase.Done && writesReport) await ReportCommand.AddToAsync(folder, path, here, terminal, cancellation);
        return code;
    }
}
