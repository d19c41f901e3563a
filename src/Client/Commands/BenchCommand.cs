using System.CommandLine;
using System.Diagnostics;
using VmlfnSweep.Grains.Work;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Cpu;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.RandomBasis;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn bench: times this machine, warm and best of three.</summary>
internal static class BenchCommand
{
    // About what the scan selects for this case.
    private const double CaseOneOmegaMax = 3;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("bench", "Time the kernels on this machine and print name=seconds.");
        var compute = new ComputeOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            WorkerOptions worker = compute.Read(parsed);
            terminal.Say($"Timing the {worker.Device.Name} with {CpuDevice.VectorBits}-bit vectors on {Display.Wording.Count(worker.Threads, "thread")}.");
            using var pool = new ComputePool(worker.Threads);
            (string Name, Func<IDevice, double> Time)[] cases = [("paper_case1", PaperCaseOne), ("cholesky4000", Cholesky), ("gemm2000", Gemm)];
            foreach (var (name, time) in cases)
            {
                double best = await pool.Run(() => Enumerable.Range(0, 4).Select(_ => time(worker.Device)).ToArray()[1..].Min(), 0, cancellation);
                terminal.Print($"{name}={best:F4}");
            }
        });
        return command;
    }

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Features, assembly, factorisation and weights of helmholtz-wave, in a new workspace so that nothing is reused.</summary>
    private static double PaperCaseOne(IDevice device)
    {
        using var text = new StreamReader(typeof(BenchCommand).Assembly.GetManifestResourceStream("helmholtz-wave.yaml")!);
        Design design = Study.From(new("helmholtz-wave.yaml", text.ReadToEnd(), [], [])).DefaultDesign;
        using var workspace = new Workspace(device, keepsMatrices: false);
        return Seconds(() => new WeightSolver(design.Physics[0].FormOf(design, null), design.Settings, CaseOneOmegaMax, workspace).Solve((field, _) => field));
    }

    private static double Cholesky(IDevice device)
    {
        const int Order = 4000;
        using var matrix = new SymmetricMatrix(Order);
        for (int j = 0; j < Order; j++)
        {
            Fill(matrix.Block.Column(j)[j..], j);
            matrix.Lower[j, j] += Order;
        }

        return Seconds(() => _ = device.FactoriseDefinite(matrix) ?? throw new EnvironmentException("the Cholesky factorisation failed on a positive definite matrix."));
    }

    private static double Gemm(IDevice device)
    {
        const int Order = 2000;
        using var square = new NativeBuffer(Order * Order);
        Fill(square.Span, 0);
        return Seconds(() =>
        {
            using var product = new NativeBuffer(Order * Order);
            device.Multiply(new(square.Span, Order, Order), new(square.Span, Order, Order), new(product.Span, Order, Order));
        });
    }

    private static void Fill(Span<double> values, int stream)
    {
        var random = new SeededNumbers(2026);
        for (int i = 0; i < values.Length; i++) values[i] = random.Uniform(i, stream);
    }
}
