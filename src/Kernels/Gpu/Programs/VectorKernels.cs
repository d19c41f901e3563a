using System.Runtime.CompilerServices;
using ILGPU;
using VmlfnSweep.Kernels.Tensors;

namespace VmlfnSweep.Kernels.Gpu.Programs;

internal static class Reduction
{
    public const int Threads = 64;

    /// <summary>The sum of the group's values, for its first thread. Every thread must call it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(double value)
    {
        ArrayView<double> values = SharedMemory.Allocate<double>(Threads);
        values[Group.IdxX] = value;
        Group.Barrier();
        for (int i = Group.IdxX == 0 ? 1 : Threads; i < Threads; i++) value += values[i];
        return value;
    }
}

/// <summary>y = a·y + b·x, where a term whose flag is 0 is not read.</summary>
internal readonly struct CombineKernel(ArrayView<double> y, double a, int readsY, ArrayView<double> x, double b, int readsX, int count) : IKernel
{
    public void Run()
    {
        int n = Launch.Thread;
        if (n >= count) return;
        double sum = 0;
        if (readsY != 0) sum = a * y[n];
        if (readsX != 0) sum += b * x[n];
        y[n] = sum;
    }
}

internal readonly struct MultiplyKernel(ArrayView<double> y, ArrayView<double> a, ArrayView<double> b, int count) : IKernel
{
    public void Run()
    {
        if (Launch.Thread < count) y[Launch.Thread] = a[Launch.Thread] * b[Launch.Thread];
    }
}

/// <summary>Each group's part of a·b.</summary>
internal readonly struct DotKernel(ArrayView<double> a, ArrayView<double> b, ArrayView<double> parts, int count, int each) : IKernel
{
    public void Run()
    {
        double sum = 0;
        for (int n = Grid.IdxX * each + Group.IdxX; n < Launch.Min(count, (Grid.IdxX + 1) * each); n += Reduction.Threads) sum += a[n] * b[n];
        sum = Reduction.Sum(sum);
        if (Group.IdxX == 0) parts[Grid.IdxX] = sum;
    }
}

/// <summary>For each group's part of x, leaving one entry out: the first of its largest entries, that one's index, and the entry left out.</summary>
internal readonly struct LargestKernel(ArrayView<double> x, ArrayView<double> parts, int count, int each, int skipped) : IKernel
{
    public void Run()
    {
        ArrayView<double> found = SharedMemory.Allocate<double>(2 * Reduction.Threads);
        double largest = 0, at = 0;
        for (int n = Grid.IdxX * each + Group.IdxX; n < Launch.Min(count, (Grid.IdxX + 1) * each); n += Reduction.Threads)
        {
            if (Math.Abs(x[n]) > Math.Abs(largest) & n != skipped) (largest, at) = (x[n], n);
        }

        (found[2 * Group.IdxX], found[2 * Group.IdxX + 1]) = (largest, at);
        Group.Barrier();
        if (Group.IdxX != 0) return;
        for (int i = 2; i < 2 * Reduction.Threads; i += 2)
        {
            if (Math.Abs(found[i]) > Math.Abs(largest) | (Math.Abs(found[i]) == Math.Abs(largest) & found[i + 1] < at)) (largest, at) = (found[i], found[i + 1]);
        }

        (parts[3 * Grid.IdxX], parts[3 * Grid.IdxX + 1], parts[3 * Grid.IdxX + 2]) = (largest, at, x[skipped < 0 ? 0 : skipped]);
    }
}

/// <summary>Runs in a GPU's memory.</summary>
internal readonly struct RunView(ArrayView<double> data, int runStep, int batchStep)
{
    public ref double this[int index, int run, int batch] => ref data[index + run * runStep + batch * batchStep];
}

internal readonly struct CopyRunsKernel(RunView source, RunView target, RunCounts counts, double factor, int adds) : IKernel
{
    public void Run()
    {
        int i = Launch.Thread % counts.Length, run = Launch.Thread / counts.Length % counts.Runs, batch = Launch.Thread / (counts.Length * counts.Runs);
        if (batch >= counts.Batches) return;
        double value = factor * source[i, run, batch];
        if (adds != 0) value += target[i, run, batch];
        target[i, run, batch] = value;
    }
}
