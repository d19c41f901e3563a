using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using VmlfnSweep.Kernels.Vectors;

namespace VmlfnSweep.Kernels.Cpu;

/// <summary>
/// The innermost product: a tile of three vectors by four columns (eight with AVX-512's 32 registers) stays in registers while
/// the whole depth passes through it.
/// </summary>
internal static unsafe class MicroKernel<T> where T : unmanaged, ILanes<T>
{
    public static int Rows { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => 3 * T.Count; }

    public static int Columns { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => T.Count == 8 ? 8 : 4; }

    /// <summary>c (+)= alpha·a·b for one whole tile; a is packed, <see cref="Rows"/> doubles for each step of depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Multiply(nint depth, double* a, double* b, nint bRow, nint bColumn, double* c, nint cColumn, double* alpha, bool add)
    {
        if (Sse.IsSupported)
        {
            for (int j = 0; j < Columns; j++)
            {
                for (int i = 0; i < Rows; i += 8) Sse.Prefetch0(c + j * cColumn + i);
                Sse.Prefetch0(c + j * cColumn + Rows - 1);
            }
        }

        T c00 = default, c10 = default, c20 = default;
        T c01 = default, c11 = default, c21 = default;
        T c02 = default, c12 = default, c22 = default;
        T c03 = default, c13 = default, c23 = default;
        T c04 = default, c14 = default, c24 = default;
        T c05 = default, c15 = default, c25 = default;
        T c06 = default, c16 = default, c26 = default;
        T c07 = default, c17 = default, c27 = default;
        nint second = 2 * bColumn, third = 3 * bColumn;
        for (double* far = b + 4 * bColumn; depth > 0; depth--, a += 3 * T.Count, b += bRow)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch0(a + 24 * T.Count);
                Sse.Prefetch0(a + 24 * T.Count + 8);
                if (T.Count == 8) Sse.Prefetch0(a + 24 * T.Count + 16);
            }

            T a0 = T.Load(a), a1 = T.Load(a + T.Count), a2 = T.Load(a + 2 * T.Count), x;
            x = T.Of(b[0]);
            c00.AddProduct(a0, x);
            c10.AddProduct(a1, x);
            c20.AddProduct(a2, x);
            x = T.Of(b[bColumn]);
            c01.AddProduct(a0, x);
            c11.AddProduct(a1, x);
            c21.AddProduct(a2, x);
            x = T.Of(b[second]);
            c02.AddProduct(a0, x);
            c12.AddProduct(a1, x);
            c22.AddProduct(a2, x);
            x = T.Of(b[third]);
            c03.AddProduct(a0, x);
            c13.AddProduct(a1, x);
            c23.AddProduct(a2, x);
            if (T.Count == 8)
            {
                x = T.Of(far[0]);
                c04.AddProduct(a0, x);
                c14.AddProduct(a1, x);
                c24.AddProduct(a2, x);
                x = T.Of(far[bColumn]);
                c05.AddProduct(a0, x);
                c15.AddProduct(a1, x);
                c25.AddProduct(a2, x);
                x = T.Of(far[second]);
                c06.AddProduct(a0, x);
                c16.AddProduct(a1, x);
                c26.AddProduct(a2, x);
                x = T.Of(far[third]);
                c07.AddProduct(a0, x);
                c17.AddProduct(a1, x);
                c27.AddProduct(a2, x);
                far += bRow;
            }
        }

        Put(c, c00, c10, c20, alpha, add);
        Put(c + cColumn, c01, c11, c21, alpha, add);
        Put(c + 2 * cColumn, c02, c12, c22, alpha, add);
        Put(c + 3 * cColumn, c03, c13, c23, alpha, add);
        if (T.Count == 8)
        {
            Put(c + 4 * cColumn, c04, c14, c24, alpha, add);
            Put(c + 5 * cColumn, c05, c15, c25, alpha, add);
            Put(c + 6 * cColumn, c06, c16, c26, alpha, add);
            Put(c + 7 * cColumn, c07, c17, c27, alpha, add);
        }
    }

    /// <summary>Copies up to <paramref name="width"/> rows into one strip of that width, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(Block source, int width, double* target)
    {
        double* column = source.Origin;
        if (source.Rows == width && source.RowStep == 1)
        {
            for (int k = 0; k < source.Columns; k++, column += source.ColumnStep, target += width)
            {
                for (int i = 0; i < width; i += T.Count) T.Load(column + i).Store(target + i);
            }

            return;
        }

        if (source.Rows < width) new Span<double>(target, width * source.Columns).Clear();
        for (int k = 0; k < source.Columns; k++, column += source.ColumnStep, target += width)
        {
            double* entry = column;
            for (int i = 0; i < source.Rows; i++, entry += source.RowStep) target[i] = *entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(double* c, T first, T second, T third, double* alpha, bool add)
    {
        T factor = T.Of(*alpha);
        T.MultiplyAdd(factor, first, add ? T.Load(c) : default).Store(c);
        T.MultiplyAdd(factor, second, add ? T.Load(c + T.Count) : default).Store(c + T.Count);
        T.MultiplyAdd(factor, third, add ? T.Load(c + 2 * T.Count) : default).Store(c + 2 * T.Count);
    }
}
