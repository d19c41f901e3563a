using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Kernels.Vectors;

namespace VmlfnSweep.Kernels.Cpu;

/// <summary>
/// One pencil of a diagonal <see cref="PencilMatrix"/>. In the modes of its two pieces it falls apart into lines along x, each with the one
/// band B + λ_y·B_y + λ_z·B_z. So only one channel has to be carried, where the general product carries three.
/// </summary>
internal static unsafe class DiagonalPencil<T> where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(PencilOperands operands, in Pencil pencil)
    {
        PencilMatrix matrix = operands.Matrix;
        var (x, y, z) = pencil;

        // A line in the scratch is followed by zeros, which the bands of this line and of the next reach into.
        int gap = Padding.ForDoubles(x.Reach), line = x.Stride + gap, slice = y.Points * line, whole = z.Count * slice;
        double* modes = Scratch.For(Scratch.Use.Pencils, gap + 2L * whole) + gap, other = modes + whole;
        for (int i = -gap; i < 0; i += T.Count) default(T).Store(modes + i);

        double* alongY = operands.Numbers + y.Table, alongZ = operands.Numbers + z.Table;
        nint width = matrix.Shape.Length, plane = width * matrix.Shape.Runs, corner = z.First * plane + y.First * width + x.First;
        for (int k = 0; k < z.Count; k++)
        {
            for (int m = 0; m < y.Points; m++)
            {
                double* target = other + k * slice + m * line;
                PencilLines<T>.Combine(target, x.Count, operands.Source + corner + k * plane, width, alongY + m * y.Count, 1, y.Count, add: false);
                PencilLines<T>.ClearBetween(target + x.Count, target + line);
            }
        }

        for (int m = 0; m < z.Points; m++)
        {
            PencilLines<T>.Combine(modes + m * slice, slice, other, slice, alongZ + m * z.Count, 1, z.Count, add: false);
        }

        ReadOnlySpan<Band> bands = matrix.Bands.AsSpan(x.FirstBand, PencilMatrix.Channels);
        double* plain = operands.Numbers + bands[0].Start, ofY = operands.Numbers + bands[1].Start, ofZ = operands.Numbers + bands[2].Start;
        for (int m = 0; m < z.Points; m++)
        {
            // With fewer than three lines left, the last is simply done again.
            for (int j = 0; j < y.Points; j += 3)
            {
                var lines = new Lines(operands.Numbers + y.Eigenvalues + j, Math.Min(3, y.Points - j), line);
                MultiplyBands(other + m * slice + j * line, modes + m * slice + j * line, lines, operands.Numbers[z.Eigenvalues + m], plain, ofY, ofZ, x);
            }
        }

        for (int k = 0; k < z.Count; k++)
        {
            PencilLines<T>.Combine(modes, slice, other, slice, alongZ + k, z.Count, z.Points, add: false);
            for (int j = 0; j < y.Count; j++)
            {
                PencilLines<T>.AddCombination(operands.Target + corner + k * plane + j * width, x.Count, modes, line, alongY + j, y.Count, y.Points);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBands(
        double* target, double* source, in Lines lines, double zEigenvalue, double* plain, double* ofY, double* ofZ, in BandRow row)
    {
        int middle = Math.Min(1, lines.Count - 1), last = lines.Count - 1;
        T z = T.Of(zEigenvalue), y0 = T.Of(lines.Eigenvalues[0]), y1 = T.Of(lines.Eigenvalues[middle]), y2 = T.Of(lines.Eigenvalues[last]);
        nint stride = row.Stride, diagonals = 2 * row.Reach + 1, length = row.Count, second = middle * lines.Step, third = last * lines.Step;
        source -= row.Reach;
        for (nint i = 0; i < length; i += T.Count)
        {
            T a = default, b = default, c = default;
            nint entry = i;
            for (double* at = source + i, end = at + diagonals; at < end; at++, entry += stride)
            {
                T common = T.MultiplyAdd(z, T.Load(ofZ + entry), T.Load(plain + entry)), perY = T.Load(ofY + entry);
                a.AddProduct(T.MultiplyAdd(y0, perY, common), T.Load(at));
                b.AddProduct(T.MultiplyAdd(y1, perY, common), T.Load(at + second));
                c.AddProduct(T.MultiplyAdd(y2, perY, common), T.Load(at + third));
            }

            a.Store(target + i);
            b.Store(target + second + i);
            c.Store(target + third + i);
        }
    }

    /// <summary>Up to three lines that are a step apart, with their eigenvalues along y.</summary>
    private readonly struct Lines(double* eigenvalues, int count, nint step)
    {
        public readonly double* Eigenvalues = eigenvalues;
        public readonly int Count = count;
        public readonly nint Step = step;
    }
}
