using System.Numerics;
using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Waves;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>Arithmetic on tables with one row for each feature. The number of rows is a multiple of any vector's width.</summary>
internal static class ComplexTables
{
    public static ComplexTable Create(int length) => new(new double[length], new double[length]);

    public static ComplexTable Product(ComplexTable a, ComplexTable b)
    {
        ComplexTable product = Create(a.Real.Length);
        Multiply(a, 0, b, 0, product.Real, product.Imaginary);
        return product;
    }

    /// <summary>One column of a times one column of b, entry by entry, put into or added to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ComplexTable a, int aColumn, ComplexTable b, int bColumn, Span<double> real, Span<double> imaginary, bool add = false)
    {
        int rows = real.Length;
        for (int j = 0; j < rows; j += Vector<double>.Count)
        {
            Vector<double> ar = new(a.Real, aColumn * rows + j), ai = new(a.Imaginary, aColumn * rows + j);
            Vector<double> br = new(b.Real, bColumn * rows + j), bi = new(b.Imaginary, bColumn * rows + j);
            (ar * br - ai * bi + (add ? new Vector<double>(real[j..]) : default)).CopyTo(real[j..]);
            (ar * bi + ai * br + (add ? new Vector<double>(imaginary[j..]) : default)).CopyTo(imaginary[j..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ComplexTable SumColumns(ComplexTable table, int rows)
    {
        ComplexTable sum = Create(rows);
        for (int start = 0; start < table.Real.Length; start += rows)
        {
            for (int j = 0; j < rows; j++)
            {
                sum.Real[j] += table.Real[start + j];
                sum.Imaginary[j] += table.Imaginary[start + j];
            }
        }

        return sum;
    }

    public static ComplexTable Join(IReadOnlyList<ComplexTable> columns) =>
        new([.. columns.SelectMany(column => column.Real)], [.. columns.SelectMany(column => column.Imaginary)]);
}
