using ILGPU;

namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>
/// A program for a GPU, whose fields are its arguments. Grids are one-dimensional. No kernel uses atomics, warp shuffles or
/// library mathematics beyond the square root: they are not portable, and without them sums are always taken in one order.
/// </summary>
/// <remarks>Write <c>c ? 1.0 : 0.0</c>. ILGPU turns a condition that is converted to a double into the smallest denormal, not 1.</remarks>
internal interface IKernel
{
    void Run();
}

internal static class Launch
{
    /// <summary>The threads in a group of a kernel whose threads do not cooperate.</summary>
    public const int Threads = 128;

    public static int Thread => Grid.IdxX * Group.DimX + Group.IdxX;

    public static void Entry<T>(T kernel) where T : struct, IKernel => kernel.Run();

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Groups(int count, int size) => (count + size - 1) / size;
}
