using ILGPU;

namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>One of a batch of symmetric matrices, of which the first <paramref name="Own"/> unknowns are eliminated.</summary>
/// <param name="Origin">Where its corner is among the batch's entries.</param>
/// <param name="Vector">Where its unknowns start in the batch's vectors.</param>
internal readonly record struct FrontShape(int Origin, int Stride, int Order, int Own, int Vector)
{
    /// <summary>The columns that are eliminated at a time, in shared memory.</summary>
    public const int Panel = 32;

    public int At(int row, int column) => Origin + row + column * Stride;

    /// <summary>The width of the panel that starts at a column; not positive beyond the last.</summary>
    public int WidthAt(int first) => Launch.Min(Panel, Own - first);

    /// <summary>A group's copy of a panel's triangle, row by row, filled up with the identity. A barrier must follow.</summary>
    public ArrayView<double> LoadTriangle(ArrayView<double> entries, int first)
    {
        ArrayView<double> triangle = SharedMemory.Allocate<double>(Panel * (Panel + 1));
        for (int n = Group.IdxX; n < Panel * Panel; n += Group.DimX)
        {
            int i = n % Panel, j = n / Panel;
            double value = i == j ? 1.0 : 0.0;
            if (i < WidthAt(first) & j <= i) value = entries[At(first + i, first + j)];
            triangle[InTriangle(i, j)] = value;
        }

        return triangle;
    }

    public static int InTriangle(int row, int column) => row * (Panel + 1) + column;
}

/// <summary>Factorises a panel's triangle: a group to each front, a thread to each row. A pivot that is not positive makes its front's check NaN or ∞.</summary>
internal readonly struct FactoriseTriangleKernel(ArrayView<double> entries, ArrayView<FrontShape> fronts, ArrayView<double> checks, int first) : IKernel
{
    public void Run()
    {
        FrontShape front = fronts[Grid.IdxX];
        ArrayView<double> l = front.LoadTriangle(entries, first);
        int i = Group.IdxX, row = FrontShape.InTriangle(i, 0);
        double check = 0;
        Group.Barrier();
        for (int j = 0; j < FrontShape.Panel; j++)
        {
            // Every thread works out the pivot for itself, which spares a barrier. The diagonal keeps its first value until the end.
            int pivotRow = FrontShape.InTriangle(j, 0);
            if (i >= j)
            {
                double pivot = l[pivotRow + j], sum = l[row + j];
                for (int k = 0; k < j; k++) (pivot, sum) = (pivot - l[pivotRow + k] * l[pivotRow + k], sum - l[row + k] * l[pivotRow + k]);
                double root = Math.Sqrt(pivot), entry = sum / root;
                check += root + 1 / root;
                if (i > j) l[row + j] = entry;
                if (i < front.WidthAt(first)) entries[front.At(first + i, first + j)] = entry;
            }

            Group.Barrier();
        }

        if (i == FrontShape.Panel - 1) checks[Grid.IdxX] += check;
    }
}

/// <summary>panel ← panel·L⁻ᵀ below the triangle, a thread to each row. No inverse is formed: these triangles are nearly singular.</summary>
internal readonly struct SolvePanelKernel(ArrayView<double> entries, ArrayView<FrontShape> fronts, int first, int groups) : IKernel
{
    public const int Threads = 64;

    public void Run()
    {
        FrontShape front = fronts[Grid.IdxX / groups];
        ArrayView<double> l = front.LoadTriangle(entries, first), x = SharedMemory.Allocate<double>(Threads * FrontShape.Panel);
        Group.Barrier();
        int width = front.WidthAt(first), row = first + width + Grid.IdxX % groups * Threads + Group.IdxX;
        if (row >= front.Order) return;
        for (int j = 0; j < width; j++)
        {
            double sum = entries[front.At(row, first + j)];
            for (int k = 0; k < j; k++) sum -= x[k * Threads + Group.IdxX] * l[FrontShape.InTriangle(j, k)];
            entries[front.At(row, first + j)] = x[j * Threads + Group.IdxX] = sum / l[FrontShape.InTriangle(j, j)];
        }
    }
}

/// <summary>Subtracts the effect of the eliminated columns from first to end on those up to the last, or with <paramref name="isTrailing"/> on all.</summary>
internal readonly struct UpdateFrontKernel<TTile>(ArrayView<double> entries, ArrayView<FrontShape> fronts, int first, int end, int last, int isTrailing, int down, int across)
    : IKernel where TTile : struct, ITile
{
    public void Run()
    {
        FrontShape front = fronts[Grid.IdxX / (down * across)];
        int corner = Launch.Min(end, front.Own), columns = (isTrailing != 0 ? front.Order : Launch.Min(last, front.Own)) - corner;
        var panel = new Layout(front.At(corner, first), 1, front.Stride);
        var shape = new ProductShape(corner > first ? front.Order - corner : 0, columns, corner - first, -1, 1, 1);
        TileProduct<TTile>.Compute(entries, panel, entries, panel, entries, new(front.At(corner, corner), 1, front.Stride), shape, Grid.IdxX % down, Grid.IdxX / down % across);
    }
}

/// <summary>Substitutes through a panel's triangle, or its transpose: a group to each front, a thread to each row.</summary>
internal readonly struct SubstituteTriangleKernel(ArrayView<double> entries, ArrayView<FrontShape> fronts, ArrayView<double> vectors, int first, int isForward) : IKernel
{
    public void Run()
    {
        FrontShape front = fronts[Grid.IdxX];
        ArrayView<double> l = front.LoadTriangle(entries, first), x = SharedMemory.Allocate<double>(FrontShape.Panel);
        int i = Group.IdxX, at = front.Vector + first + i;
        x[i] = 0;
        if (i < front.WidthAt(first)) x[i] = vectors[at];
        Group.Barrier();
        for (int step = 0; step < FrontShape.Panel; step++)
        {
            int j = isForward != 0 ? step : FrontShape.Panel - 1 - step;
            if (isForward != 0 ? i > j : i < j) x[i] -= l[isForward != 0 ? FrontShape.InTriangle(i, j) : FrontShape.InTriangle(j, i)] * (x[j] / l[FrontShape.InTriangle(j, j)]);
            Group.Barrier();
        }

        if (i < front.WidthAt(first)) vectors[at] = x[i] / l[FrontShape.InTriangle(i, i)];
    }
}

/// <summary>Takes a panel's solved unknowns out of the rows below it, a thread to each row.</summary>
internal readonly struct ForwardPanelKernel(ArrayView<double> entries, ArrayView<FrontShape> fronts, ArrayView<double> vectors, int first, int rows) : IKernel
{
    public void Run()
    {
        if (Launch.Thread / rows >= fronts.IntLength) return;
        FrontShape front = fronts[Launch.Thread / rows];
        int width = front.WidthAt(first), row = first + width + Launch.Thread % rows;
        if (row >= front.Order | width <= 0) return;
        double sum = 0;
        for (int j = first; j < first + width; j++) sum += entries[front.At(row, j)] * vectors[front.Vector + j];
        vectors[front.Vector + row] -= sum;
    }
}

/// <summary>Takes the solved unknowns below a panel out of its own, a group to each column.</summary>
internal readonly struct BackwardPanelKernel(ArrayView<double> entries, ArrayView<FrontShape> fronts, ArrayView<double> vectors, int first) : IKernel
{
    public void Run()
    {
        FrontShape front = fronts[Grid.IdxX / FrontShape.Panel];
        int column = first + Grid.IdxX % FrontShape.Panel, end = column < front.Own ? front.Order : 0;
        double sum = 0;
        for (int row = first + front.WidthAt(first) + Group.IdxX; row < end; row += Reduction.Threads) sum += entries[front.At(row, column)] * vectors[front.Vector + row];
        sum = Reduction.Sum(sum);
        if (Group.IdxX == 0 & end > 0) vectors[front.Vector + column] -= sum;
    }
}
