using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Vectors;

namespace VmlfnSweep.Kernels.Cpu;

/// <summary>
/// P·A·Pᵀ = L·D·Lᵀ for an indefinite A, with the 1×1 and 2×2 pivots of Bunch and Kaufman. A Helmholtz matrix has few negative
/// eigenvalues, so each panel is first tried as a Cholesky panel, which needs no search or exchange, and kept if its entries stay small.
/// A panel's exchanges apply to its own and later columns only.
/// </summary>
internal sealed unsafe class PivotedLdl<T> : IFactorisation where T : unmanaged, ILanes<T>
{
    private const int DefinitePanel = 192;
    private const int PivotedPanel = 48;
    private const double AllowedGrowth = 16;

    // (1 + √17) / 8 makes the bound on growth equal for both sizes of pivot.
    private const double PivotThreshold = 0.6403882032022076;

    private readonly SymmetricMatrix factor;
    private readonly List<int> panelStarts = [0];
    private readonly int[] exchanged;
    private readonly double[] diagonal;
    private readonly double[] subdiagonal;

    private PivotedLdl(SymmetricMatrix factor)
    {
        this.factor = factor;
        exchanged = [.. Enumerable.Range(0, factor.Order)];
        diagonal = new double[factor.Order];
        subdiagonal = new double[factor.Order];
    }

    public int NegativeEigenvalues { get; private set; }

    public static PivotedLdl<T>? Factorise(SymmetricMatrix matrix)
    {
        var result = new PivotedLdl<T>(matrix);
        int order = matrix.Order;
        using var buffer = new NativeBuffer((long)SymmetricMatrix.StrideFor(order) * DefinitePanel);
        double largest = 0;
        for (int i = 0; i < order; i++) largest = Math.Max(largest, Math.Abs(matrix.Block[i, i]));
        for (int k = 0; k < order;)
        {
            Block rest = matrix.Block.Part(k, k, order - k, order - k);
            var work = new Block(buffer.Origin, rest.Rows, Math.Min(DefinitePanel, rest.Rows), SymmetricMatrix.StrideFor(rest.Rows));
            int width = result.TryDefinitePanel(rest, work, k, AllowedGrowth * largest) ? work.Columns : result.PivotPanel(rest, work, k);
            if (width == 0) return null;
            int below = rest.Rows - width;
            Block update = rest.Part(width, width, below, below);
            MatrixProduct<T>.Multiply(rest.Part(width, 0, below, width), work.Part(width, 0, below, width).Transposed, update, -1, add: true, lower: true);
            result.panelStarts.Add(k += width);
        }

        return result;
    }

    public void Solve(Span<double> vector)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, factor.Order);
        fixed (double* x = vector)
        {
            for (int p = 0; p + 1 < panelStarts.Count; p++)
            {
                for (int i = panelStarts[p]; i < panelStarts[p + 1]; i++) Swap(x + i, x + exchanged[i]);
                Triangular<T>.Forward(Panel(p), x + panelStarts[p]);
            }

            for (int i = 0; i < vector.Length; i++)
            {
                if (subdiagonal[i] != 0) (x[i], x[i + 1]) = SolvePair(i, x[i], x[i + 1]);
                else if (i == 0 || subdiagonal[i - 1] == 0) x[i] /= diagonal[i];
            }

            for (int p = panelStarts.Count - 2; p >= 0; p--)
            {
                Triangular<T>.Backward(Panel(p), x + panelStarts[p]);
                for (int i = panelStarts[p + 1] - 1; i >= panelStarts[p]; i--) Swap(x + i, x + exchanged[i]);
            }
        }
    }

    public void Dispose() => factor.Dispose();

    private static void Swap(double* a, double* b) => (*a, *b) = (*b, *a);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Row, double Size) Largest(double* column, int first, int end)
    {
        (int row, double size) = (first, 0);
        for (int i = first; i < end; i++)
        {
            if (Math.Abs(column[i]) > size) (row, size) = (i, Math.Abs(column[i]));
        }

        return (row, size);
    }

    /// <summary>Rows from j down of one column of the Schur complement, after the panel's first j eliminations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CurrentColumn(Block a, Block work, int j, int column, double* target)
    {
        for (int i = j; i < column; i++) target[i] = a[column, i];
        a.Column(column)[column..].CopyTo(new Span<double>(target + column, a.Rows - column));
        VectorOps<T>.SubtractProduct(a.Part(j, 0, a.Rows - j, j), work.At(column, 0), work.ColumnStep, target + j);
    }

    /// <summary>Moves unknown p to the place of q &gt; p. Column p itself is about to be overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exchange(Block a, Block work, int p, int q)
    {
        a[q, q] = a[p, p];
        for (int i = p + 1; i < q; i++) a[q, i] = a[i, p];
        a.Column(p)[(q + 1)..].CopyTo(a.Column(q)[(q + 1)..]);
        for (int j = 0; j < p; j++) Swap(a.At(p, j), a.At(q, j));
        for (int j = 0; j <= p; j++) Swap(work.At(p, j), work.At(q, j));
    }

    private Block Panel(int index)
    {
        int start = panelStarts[index];
        return factor.Block.Part(start, start, factor.Order - start, panelStarts[index + 1] - start);
    }

    /// <summary>Applies the inverse of the 2×2 pivot at i, dividing through by its large off-diagonal entry first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double, double) SolvePair(int i, double u, double v)
    {
        double off = subdiagonal[i], first = diagonal[i] / off, second = diagonal[i + 1] / off, scale = 1 / (off * (first * second - 1));
        return (scale * (second * u - v), scale * (first * v - u));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryDefinitePanel(Block a, Block work, int start, double limit)
    {
        int width = work.Columns, below = a.Rows - width;
        Block top = work.Part(0, 0, width, width), panel = work.Part(width, 0, below, width);
        a.Part(0, 0, width, width).CopyTo(top);
        if (!Cholesky<T>.Eliminate(top, width)) return false;
        a.Part(width, 0, below, width).CopyTo(panel);
        Triangular<T>.SolvePanel(top, panel);

        // The update to entry (i, j) is at most |row i|·|row j|.
        var squares = new double[below];
        fixed (double* sum = squares)
        {
            for (int j = 0; j < width; j++)
            {
                double* column = panel.At(0, j);
                int i = 0;
                for (; i + T.Count <= below; i += T.Count) T.MultiplyAdd(T.Load(column + i), T.Load(column + i), T.Load(sum + i)).Store(sum + i);
                for (; i < below; i++) sum[i] += column[i] * column[i];
            }
        }

        if (!Array.TrueForAll(squares, square => square <= limit)) return false;
        work.CopyTo(a);
        diagonal.AsSpan(start, width).Fill(1);
        return true;
    }

    /// <summary>Leaves the panel's L in a and L·D in work, and returns its width: 0 if the matrix is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PivotPanel(Block a, Block work, int start)
    {
        int j = 0, rows = a.Rows;
        while (j < Math.Min(PivotedPanel, rows))
        {
            double* first = work.At(0, j), second = work.At(0, j + 1);
            CurrentColumn(a, work, j, j, first);
            var (row, columnMax) = Largest(first, j + 1, rows);
            double own = Math.Abs(first[j]);
            if (!(Math.Max(own, columnMax) > 0 && double.IsFinite(own + columnMax))) return 0;

            (int size, int chosen) = (1, j);
            if (own < PivotThreshold * columnMax)
            {
                CurrentColumn(a, work, j, row, second);
                double rowMax = Math.Max(Largest(second, j, row).Size, Largest(second, row + 1, rows).Size);
                if (own * rowMax < PivotThreshold * columnMax * columnMax)
                {
                    (size, chosen) = (Math.Abs(second[row]) >= PivotThreshold * rowMax ? 1 : 2, row);
                    if (size == 1) work.Column(j + 1)[j..].CopyTo(work.Column(j)[j..]);
                }
            }

            int last = j + size - 1;
            if (chosen != last) Exchange(a, work, last, chosen);
            exchanged[start + last] = start + chosen;
            diagonal[start + j] = first[j];
            if (size == 1)
            {
                VectorOps<T>.Scale(rows - j, 1 / first[j], first + j, a.At(j, j));
                if (first[j] < 0) NegativeEigenvalues++;
            }
            else
            {
                (subdiagonal[start + j], diagonal[start + last]) = (first[last], second[last]);
                for (int i = j + 2; i < rows; i++) (a[i, j], a[i, last]) = SolvePair(start + j, first[i], second[i]);
                (a[last, j], a[last, last]) = (0, 1);
                NegativeEigenvalues++;
            }

            a[j, j] = 1;
            j += size;
        }

        return j;
    }
}
