using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Systems;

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

    public ColumnSystems(TensorSpace space)
    {
        (width, plane) = (space.X.Count, space.PlaneSize);
        (firstColumn, rowStart) = (new int[space.Z.Count], new int[space.Z.Count + 1]);
        for (int i = 0; i < space.Z.Degrees.Length; i++) firstColumn.AsSpan(space.Z.RampAt(i) + 1, space.Z.Degrees[i]).Fill(space.Z.RampAt(i));
        for (int row = 0; row < Order; row++) rowStart[row + 1] = rowStart[row] + row - firstColumn[row] + 1;
        entries = new double[rowStart[^1] * plane];
    }

    private int Order => firstColumn.Length;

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
    public void Solve(double[] x)
    {
        for (int row = 1; row < Order; row++)
        {
            for (int k = firstColumn[row]; k < row; k++) Elementwise.SubtractProduct(x.AsSpan(row * plane, plane), Entry(row, k), x.AsSpan(k * plane));
        }

        for (int row = 0; row < Order; row++) Elementwise.Multiply(x.AsSpan(row * plane, plane), x.AsSpan(row * plane), Entry(row, row));
        for (int row = Order - 1; row > 0; row--)
        {
            for (int k = firstColumn[row]; k < row; k++) Elementwise.SubtractProduct(x.AsSpan(k * plane, plane), Entry(row, k), x.AsSpan(row * plane));
        }
    }

    private Span<double> Entry(int row, int column) => entries.AsSpan((rowStart[row] + column - firstColumn[row]) * plane, plane);
}
