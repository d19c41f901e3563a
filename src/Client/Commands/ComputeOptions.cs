using System.CommandLine;
using VmlfnSweep.Grains.Work;
using VmlfnSweep.Kernels.Cpu;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client.Commands;

/// <summary>--device and --threads, as every command that computes has them.</summary>
internal sealed class ComputeOptions
{
    private const int MaxThreads = 4096;

    private readonly Option<string> device = new("--device") { Description = "Where to compute. This version has only the CPU.", DefaultValueFactory = _ => "auto" };
    private readonly Option<int?> threads = new("--threads") { HelpName = "N", Description = "Threads for the numerics. The default is one for each core." };

    public ComputeOptions(Command command)
    {
        command.Add(device.AcceptOnlyFromAmong("auto", "cpu", "cuda", "opencl"));
        command.Add(threads);
    }

    /// <summary>Runs one job on all the threads, with no silo.</summary>
    public async Task<int> RunAsync(ParseResult parsed, Func<Workspace, ExitCode> work, CancellationToken cancellation)
    {
        WorkerOptions worker = Read(parsed);
        using var pool = new ComputePool(worker.Threads);
        using var workspace = new Workspace(worker.Device, keepsMatrices: false);
        return (int)await pool.Run(() => work(workspace), 0, cancellation).WaitAsync(cancellation);
    }

    public WorkerOptions Read(ParseResult parsed)
    {
        int count = parsed.GetValue(threads) ?? Environment.ProcessorCount;
        if (count is < 1 or > MaxThreads) throw new InputException(new Location("--threads"), $"give a number from 1 to {MaxThreads}.");
        return parsed.GetValue(device) is "auto" or "cpu"
            ? new(CpuDevice.Widest, count)
            : throw new EnvironmentException($"there is no {parsed.GetValue(device)} device: this version computes on the CPU only. Use --device cpu.");
    }
}
