using System.Buffers;
using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Tensors;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>For each point along an axis, the few functions that are not zero there, and their values.</summary>
/// <param name="Stride">From one point's values to the next's.</param>
internal sealed record PointTable(IndexRange[] Functions, double[] Values, int Stride)
{
    public int Points => Functions.Length;

    /// <summary>The functions that any of the points needs.</summary>
    public IndexRange Needed
    {
        get
        {
            int first = int.MaxValue, end = 0;
            foreach (IndexRange range in Functions) (first, end) = (Math.Min(first, range.First), Math.Max(end, range.End));
            return new(first, end - first);
        }
    }

    /// <summary>One component of a field on the grid of three tables' points, with x running fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(TensorSpace space, ReadOnlySpan<double> weights, PointTable x, PointTable y, PointTable z, Span<double> values)
    {
        var (columns, rows) = (x.Needed, y.Needed);
        double[] scratch = ArrayPool<double>.Shared.Rent((rows.Count + 1) * columns.Count);
        Span<double> line = scratch.AsSpan(0, columns.Count), plane = scratch.AsSpan(columns.Count);
        for (int k = 0, n = 0; k < z.Points; k++)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                ReadOnlySpan<double> lowest = weights[space.IndexOf(columns.First, rows.First + row, z.Functions[k].First)..];
                z.Combine(k, lowest, space.PlaneSize, plane.Slice(row * columns.Count, columns.Count));
            }

            for (int j = 0; j < y.Points; j++)
            {
                y.Combine(j, plane[((y.Functions[j].First - rows.First) * columns.Count)..], columns.Count, line);
                for (int i = 0; i < x.Points; i++)
                {
                    var (first, count) = x.Functions[i];
                    double sum = 0;
                    for (int f = 0; f < count; f++) sum += x.Values[i * x.Stride + f] * line[first - columns.First + f];
                    values[n++] = sum;
                }
            }
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    public AxisTable ToDense()
    {
        IndexRange needed = Needed;
        double[] dense = new double[Points * needed.Count];
        for (int q = 0; q < Points; q++)
        {
            for (int f = 0; f < Functions[q].Count; f++) dense[(Functions[q].First + f - needed.First) * Points + q] = Values[q * Stride + f];
        }

        return new(dense, Points, needed);
    }

    /// <summary>The lines of a point's functions, each times its value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Combine(int point, ReadOnlySpan<double> lines, int step, Span<double> sum)
    {
        lines[..sum.Length].CopyTo(sum);
        if (Values[point * Stride] != 1) Elementwise.Scale(sum, Values[point * Stride]);
        for (int f = 1; f < Functions[point].Count; f++) Elementwise.AddScaled(sum, Values[point * Stride + f], lines[(f * step)..]);
    }
}
