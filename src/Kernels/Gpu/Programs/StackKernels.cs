using ILGPU;
using VmlfnSweep.Kernels.Tensors;

namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>The tables of a <see cref="PencilMatrix"/> on a GPU.</summary>
/// <param name="ByLine">Where the list of each line along x starts in this very array, where the last ends, and then the lists of pencils.</param>
internal readonly record struct PencilView(ArrayView<Pencil> Pencils, ArrayView<int> ByLine, ArrayView<Band> Bands, ArrayView<double> Numbers);

/// <summary>A <see cref="PencilMatrix"/> times a vector. Each thread gathers one entry of the result from the pencils that touch it.</summary>
internal readonly struct PencilKernel(PencilView matrix, RunCounts shape, int length, ArrayView<double> u, ArrayView<double> result) : IKernel
{
    public void Run()
    {
        int n = Launch.Thread;
        if (n >= length) return;
        int size = shape.Length * shape.Runs * shape.Batches, i = n % shape.Length, line = n % size / shape.Length;
        double sum = 0;
        for (int entry = matrix.ByLine[line]; entry < matrix.ByLine[line + 1]; entry++)
        {
            Pencil pencil = matrix.Pencils[matrix.ByLine[entry]];
            int row = i - pencil.X.First, bands = (row >= 0) & (row < pencil.X.Count) ? pencil.X.Bands : 0;
            for (int b = 0; b < bands; b++)
            {
                Band band = matrix.Bands[pencil.X.FirstBand + b];
                if (band.Test / PencilMatrix.Channels == n / size) sum += Gather(pencil, band, row, line, band.Trial / PencilMatrix.Channels * size);
            }
        }

        result[n] = sum;
    }

    private double Gather(Pencil pencil, Band band, int row, int line, int component)
    {
        BandRow x = pencil.X;
        int lowest = row < x.Reach ? 0 : row - x.Reach, end = Launch.Min(row + x.Reach + 1, x.Count);
        double sum = 0;
        for (int k = 0; k < pencil.Z.Count; k++)
        {
            double alongZ = Integral(pencil.Z, band, PencilMatrix.SlopeZ, line / shape.Runs - pencil.Z.First, k);
            for (int j = 0; j < pencil.Y.Count; j++)
            {
                int start = component + ((pencil.Z.First + k) * shape.Runs + pencil.Y.First + j) * shape.Length + x.First;
                double alongX = 0;
                for (int i = lowest; i < end; i++) alongX += matrix.Numbers[band.Start + (i - row + x.Reach) * x.Stride + row] * u[start + i];
                sum += alongZ * Integral(pencil.Y, band, PencilMatrix.SlopeY, line % shape.Runs - pencil.Y.First, j) * alongX;
            }
        }

        return sum;
    }

    private double Integral(AxisPiece piece, Band band, int slopeChannel, int test, int trial)
    {
        int left = piece.TableOf(band.Test % PencilMatrix.Channels == slopeChannel) + test;
        int right = piece.TableOf(band.Trial % PencilMatrix.Channels == slopeChannel) + trial;
        double sum = 0;
        for (int q = 0; q < piece.Points; q++) sum += matrix.Numbers[left + q * piece.Count] * matrix.Numbers[right + q * piece.Count];
        return sum;
    }
}

/// <summary>The factors of <see cref="ColumnSystems"/> on a GPU.</summary>
internal readonly record struct ColumnView(ArrayView<float> Factors, ArrayView<int> RowStarts, RunCounts Shape, int Stride, int Columns, double Unit)
{
    /// <summary>Where a column's first unknown is in a vector.</summary>
    public int StartOf(int column)
    {
        int plane = Shape.Length * Shape.Runs;
        return column / plane * plane * Shape.Batches + column % plane;
    }

    public double Entry(int column, int entry) =>
        Factors[(column / Shape.Length * RowStarts[Shape.Batches] + entry) * Stride + column % Shape.Length];
}

/// <summary>Solves in place, with a thread for each column.</summary>
internal readonly struct SolveColumnsKernel(ColumnView systems, ArrayView<double> x) : IKernel
{
    public void Run()
    {
        int column = Launch.Thread, order = systems.Shape.Batches, plane = systems.Shape.Length * systems.Shape.Runs;
        if (column >= systems.Columns) return;
        int start = systems.StartOf(column);
        for (int row = 1; row < order; row++)
        {
            int diagonal = systems.RowStarts[row + 1] - 1;
            for (int entry = systems.RowStarts[row]; entry < diagonal; entry++)
            {
                x[start + row * plane] -= systems.Entry(column, entry) * x[start + (row + entry - diagonal) * plane];
            }
        }

        for (int row = 0; row < order; row++) x[start + row * plane] *= systems.Entry(column, systems.RowStarts[row + 1] - 1) / systems.Unit;
        for (int row = order - 1; row > 0; row--)
        {
            int diagonal = systems.RowStarts[row + 1] - 1;
            for (int entry = systems.RowStarts[row]; entry < diagonal; entry++)
            {
                x[start + (row + entry - diagonal) * plane] -= systems.Entry(column, entry) * x[start + row * plane];
            }
        }
    }
}

/// <summary>result += solved, or 0 where the systems leave an unknown out.</summary>
internal readonly struct AddColumnsKernel(ColumnView systems, ArrayView<double> solved, ArrayView<double> result) : IKernel
{
    public void Run()
    {
        int column = Launch.Thread, plane = systems.Shape.Length * systems.Shape.Runs;
        if (column >= systems.Columns) return;
        for (int row = 0, n = systems.StartOf(column); row < systems.Shape.Batches; row++, n += plane)
        {
            result[n] = systems.Entry(column, systems.RowStarts[row + 1] - 1) > 0 ? result[n] + solved[n] : 0.0;
        }
    }
}
