using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VmlfnSweep.Kernels.Cpu;

/// <summary>Many small positive definite systems at once, one to a vector lane. Each entry is a run of <see cref="Lanes"/> doubles.</summary>
internal static class LaneSystems
{
    /// <summary>A whole number of vector pairs at any width, and of the matrix product's tiles.</summary>
    public const int Lanes = 48;

    /// <summary>Where row i starts in a lower triangle that is stored row by row.</summary>
    public static int RowStart(int i) => i * (i + 1) / 2;

    /// <summary>Solves by Cholesky, in place. A lane whose matrix is not positive definite gets NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Solve(Span<double> triangles, Span<double> vectors, int order)
    {
        int step = Lanes / Vector<double>.Count;
        fixed (Vector<double>* all = MemoryMarshal.Cast<double, Vector<double>>(triangles[..(RowStart(order) * Lanes)]))
        fixed (Vector<double>* loads = MemoryMarshal.Cast<double, Vector<double>>(vectors[..(order * Lanes)]))
        {
            for (int lane = 0; lane < step; lane += 2)
            {
                // The right-hand side is one more row of the triangle, which does the forward substitution. Diagonals hold their inverses.
                Vector<double>* a = all + lane, x = loads + lane;
                for (int i = 0; i <= order; i++)
                {
                    Vector<double>* row = i < order ? a + RowStart(i) * step : x;
                    for (int j = 0; j <= i && j < order; j++)
                    {
                        Vector<double>* mine = row, other = a + RowStart(j) * step;
                        Vector<double> first = default, second = default;
                        for (int k = 0; k < j; k++, mine += step, other += step)
                        {
                            first = Vector.MultiplyAddEstimate(mine[0], other[0], first);
                            second = Vector.MultiplyAddEstimate(mine[1], other[1], second);
                        }

                        (first, second) = (mine[0] - first, mine[1] - second);
                        mine[0] = j < i ? first * other[0] : Vector<double>.One / Vector.SquareRoot(first);
                        mine[1] = j < i ? second * other[1] : Vector<double>.One / Vector.SquareRoot(second);
                    }
                }

                for (int i = order - 1; i >= 0; i--)
                {
                    Vector<double>* row = a + RowStart(i) * step;
                    Vector<double> first = x[i * step] *= row[i * step], second = x[i * step + 1] *= row[i * step + 1];
                    for (int k = 0; k < i * step; k += step) (x[k], x[k + 1]) = (x[k] - first * row[k], x[k + 1] - second * row[k + 1]);
                }
            }
        }
    }
}
