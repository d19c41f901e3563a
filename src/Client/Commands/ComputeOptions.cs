using System.CommandLine;
using VmlfnSweep.Grains.Work;
using VmlfnSweep.Kernels.Cpu;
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

    public WorkerOptions Read(ParseResult parsed)
    {
        int count = parsed.GetValue(threads) ?? Environment.ProcessorCount;
        if (count is < 1 or > MaxThreads) throw new InputException(new Location("--threads"), $"give a number from 1 to {MaxThreads}.");
        return parsed.GetValue(device) is "auto" or "cpu"
            ? new(CpuDevice.Widest, count)
            : throw new EnvironmentException($"there is no {parsed.GetValue(device)} device: this version computes on the CPU only. Use --device cpu.");
    }
}
