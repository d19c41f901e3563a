using System.Runtime.CompilerServices;
using ILGPU;

namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>How a group shares out one square tile of a product. Each thread keeps its part of the tile in registers.</summary>
internal interface ITile
{
    /// <summary>Rows and columns of the tile.</summary>
    int Size { get; }

    /// <summary>The terms of the sum that are in shared memory at once.</summary>
    int Depth { get; }

    /// <summary>Whether a thread's rows are neighbours, which suits vector units, or interleaved with other threads', which avoids bank conflicts.</summary>
    bool IsContiguous { get; }
}

/// <summary>256 threads and 17 kB.</summary>
internal readonly struct WideTile : ITile
{
    public int Size => 64;

    public int Depth => 16;

    public bool IsContiguous => false;
}

/// <summary>64 threads and 9 kB.</summary>
internal readonly struct NarrowTile : ITile
{
    public int Size => 32;

    public int Depth => 16;

    public bool IsContiguous => false;
}

/// <summary>256 threads and 66 kB, for a processor, where a barrier is dear and shared memory is cache.</summary>
internal readonly struct DeepTile : ITile
{
    public int Size => 64;

    public int Depth => 64;

    public bool IsContiguous => true;
}

/// <summary>Where a factor's entries are: index i along its side of the product and term k at Origin + i·SideStep + k·DepthStep.</summary>
internal readonly record struct Layout(int Origin, int SideStep, int DepthStep);

/// <summary>c = alpha·a·b (+ c), in all of c or on and below its diagonal. The side step of c is 1.</summary>
internal readonly record struct ProductShape(int Rows, int Columns, int Depth, double Alpha, int Adds, int IsLower);

internal static class TileProduct<TTile> where TTile : struct, ITile
{
    public static int Size => default(TTile).Size;

    public static int Side => Size / 4;

    public static int Threads => Side * Side;

    // The odd pitch spreads a transposing load over the banks.
    private static int Pitch => default(TTile).IsContiguous ? Size : Size + 1;

    private static int Depth => default(TTile).Depth;

    private static int Step => default(TTile).IsContiguous ? 1 : Side;

    public static int SharedBytes => 2 * Pitch * Depth * sizeof(double);

    /// <summary>Computes one tile. Every thread of the group must call it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Compute(ArrayView<double> a, Layout left, ArrayView<double> b, Layout right, ArrayView<double> c, Layout result, ProductShape shape, int tileRow, int tileColumn)
    {
        ArrayView<double> shared = SharedMemory.Allocate<double>(2 * Pitch * Depth);
        int firstRow = tileRow * Size, firstColumn = tileColumn * Size, scale = default(TTile).IsContiguous ? 4 : 1;
        int row = Group.IdxX % Side * scale, column = Group.IdxX / Side * scale;
        int depth = firstRow >= shape.Rows | firstColumn >= shape.Columns | (shape.IsLower != 0 & tileRow < tileColumn) ? 0 : shape.Depth;
        Quad sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        for (int first = 0; first < depth; first += Depth)
        {
            Load(a, left, firstRow, shape.Rows, first, depth, shared, 0);
            Load(b, right, firstColumn, shape.Columns, first, depth, shared, Pitch * Depth);
            Group.Barrier();
            for (int i = row, j = Pitch * Depth + column; i < Pitch * Depth; i += Pitch, j += Pitch)
            {
                var x = new Quad(shared[i], shared[i + Step], shared[i + 2 * Step], shared[i + 3 * Step]);
                sum0 = sum0.Plus(x, shared[j]);
                sum1 = sum1.Plus(x, shared[j + Step]);
                sum2 = sum2.Plus(x, shared[j + 2 * Step]);
                sum3 = sum3.Plus(x, shared[j + 3 * Step]);
            }

            Group.Barrier();
        }

        if (depth != shape.Depth) return;
        Store(sum0, c, result, shape, firstRow + row, firstColumn + column);
        Store(sum1, c, result, shape, firstRow + row, firstColumn + column + Step);
        Store(sum2, c, result, shape, firstRow + row, firstColumn + column + 2 * Step);
        Store(sum3, c, result, shape, firstRow + row, firstColumn + column + 3 * Step);
    }

    /// <summary>Neighbouring threads read neighbouring addresses, whichever way the factor lies. What is beyond it counts as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(ArrayView<double> source, Layout layout, int firstIndex, int count, int firstTerm, int depth, ArrayView<double> shared, int at)
    {
        int each = Size * Depth / Threads, step = default(TTile).IsContiguous ? 1 : Threads, start = default(TTile).IsContiguous ? Group.IdxX * each : Group.IdxX;
        for (int n = start; n < start + each * step; n += step)
        {
            int i = layout.SideStep == 1 ? n & (Size - 1) : n / Depth, k = layout.SideStep == 1 ? n / Size : n & (Depth - 1);
            double value = 0;
            if (firstIndex + i < count & firstTerm + k < depth) value = source[layout.Origin + (firstIndex + i) * layout.SideStep + (firstTerm + k) * layout.DepthStep];
            shared[at + k * Pitch + i] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Quad sum, ArrayView<double> c, Layout layout, ProductShape shape, int row, int column)
    {
        if (column >= shape.Columns) return;
        Store(sum.A, c, layout, shape, row, column);
        Store(sum.B, c, layout, shape, row + Step, column);
        Store(sum.C, c, layout, shape, row + 2 * Step, column);
        Store(sum.D, c, layout, shape, row + 3 * Step, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double sum, ArrayView<double> c, Layout layout, ProductShape shape, int row, int column)
    {
        if (row >= shape.Rows | (shape.IsLower != 0 & row < column)) return;
        int at = layout.Origin + row + column * layout.DepthStep;
        double value = shape.Alpha * sum;
        if (shape.Adds != 0) value += c[at];
        c[at] = value;
    }
}

internal readonly record struct Quad(double A, double B, double C, double D)
{
    public Quad Plus(Quad x, double factor) => new(A + x.A * factor, B + x.B * factor, C + x.C * factor, D + x.D * factor);
}

/// <summary>A batch of products with one b, a group to each tile.</summary>
internal readonly struct ProductKernel<TTile>(ArrayView<double> a, Layout left, ArrayView<double> b, Layout right, ArrayView<double> c, Layout result, ProductShape shape)
    : IKernel where TTile : struct, ITile
{
    public void Run()
    {
        int down = Launch.Groups(shape.Rows, TileProduct<TTile>.Size), across = Launch.Groups(shape.Columns, TileProduct<TTile>.Size), batch = Grid.IdxX / (down * across);
        TileProduct<TTile>.Compute(
            a, new(left.Origin + batch * shape.Rows * shape.Depth, left.SideStep, left.DepthStep), b, right,
            c, new(result.Origin + batch * shape.Rows * shape.Columns, 1, result.DepthStep), shape, Grid.IdxX % down, Grid.IdxX / down % across);
    }
}
