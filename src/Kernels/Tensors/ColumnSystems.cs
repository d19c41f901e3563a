using System.Runtime.CompilerServices;

namespace VmlfnSweep.Kernels.Tensors;

/// <summary>
/// One small symmetric system through the thickness for each lateral feature, all factorised and solved together, one to a vector lane.
/// A row couples only to the rows of its own interval. Solving uses L·|D|·Lᵀ, which is positive definite even if the system is not.
/// </summary>
internal sealed class ColumnSystems
{
    private readonly int width;
    private readonly int plane;
    private readonly int[] firstColumn;
    private readonly int[] rowStart;
    private readonly double[] entries;

    /// <param name="degrees">Of the intervals through the thickness. Each has one row more than that, and shares its last with the next.</param>
    public ColumnSystems(int width, int plane, int[] degrees)
    {
        (this.width, this.plane, firstColumn, rowStart) = (width, plane, new int[degrees.Sum() + 1], new int[degrees.Sum() + 2]);
        for (int i = 0, start = 0; i < degrees.Length; start += degrees[i++]) firstColumn.AsSpan(start + 1, degrees[i]).Fill(start);
        for (int row = 0; row < Order; row++) rowStart[row + 1] = rowStart[row] + row - firstColumn[row] + 1;
        entries = new double[rowStart[^1] * plane];
    }

    public int Order => firstColumn.Length;

    public int Systems => plane;

    /// <summary>Where each row starts among the entries, and then where the last ends. A row ends with its diagonal.</summary>
    public int[] RowStarts => rowStart;

    /// <summary>Each a run with one double for each system.</summary>
    public double[] Entries => entries;

    /// <summary>Adds alongX[i]·alongY[j]·z to the system of each lateral feature (i, j) of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(IndexRange[] block, double[] alongX, double[] alongY, SparseMatrix z)
    {
        for (int row = 0; row < z.Order; row++)
        {
            foreach (var (column, value) in z.Row(row))
            {
                if (column > row) break;
                Span<double> target = Entry(block[2].First + row, block[2].First + column)[(block[1].First * width + block[0].First)..];
                for (int j = 0; j < alongY.Length; j++) Elementwise.AddScaled(target.Slice(j * width, alongX.Length), value * alongY[j], alongX);
            }
        }
    }

    /// <summary>Factorises. An unknown whose mask is 0, or that has no stiffness, is left out, and solves to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(double[] mask)
    {
        double[] scaled = new double[plane];
        for (int k = 0; k < Order; k++)
        {
            Span<double> pivot = Entry(k, k);
            for (int n = 0; n < plane; n++) pivot[n] = pivot[n] == 0 ? 0 : mask[k * plane + n] / pivot[n];
            int last = k;
            while (last + 1 < Order && firstColumn[last + 1] <= k) last++;
            for (int row = last; row > k; row--)
            {
                Elementwise.Multiply(scaled, Entry(row, k), pivot);
                for (int column = k + 1; column <= row; column++) Elementwise.SubtractProduct(Entry(row, column), scaled, Entry(column, k));
                scaled.CopyTo(Entry(row, k));
            }

            for (int n = 0; n < plane; n++) pivot[n] = Math.Abs(pivot[n]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        for (int row = 1; row < Order; row++)
        {
            for (int k = firstColumn[row]; k < row; k++) Elementwise.SubtractProduct(x.Slice(row * plane, plane), Entry(row, k), x[(k * plane)..]);
        }

        for (int row = 0; row < Order; row++) Elementwise.Multiply(x.Slice(row * plane, plane), x[(row * plane)..], Entry(row, row));
        for (int row = Order - 1; row > 0; row--)
        {
            for (int k = firstColumn[row]; k < row; k++) Elementwise.SubtractProduct(x.Slice(k * plane, plane), Entry(row, k), x[(row * plane)..]);
        }
    }

    private Span<double> Entry(int row, int column) => entries.AsSpan((rowStart[row] + column - firstColumn[row]) * plane, plane);
}
