using System.Numerics;
using System.Runtime.CompilerServices;

namespace VmlfnSweep.Kernels.Tensors;

/// <summary>A small square matrix in compressed rows, applied to whole runs of a tensor at once.</summary>
internal sealed class SparseMatrix
{
    /// <summary>Runs are processed in whole vectors, so arrays need this many doubles of slack at their ends.</summary>
    public const int Slack = 8;

    private readonly int[] starts;
    private readonly (int Column, double Value)[] entries;

    /// <param name="dense">Column-major.</param>
    public SparseMatrix(double[] dense, int order)
    {
        (Dense, Order, starts) = (dense, order, new int[order + 1]);
        var found = new List<(int, double)>();
        for (int row = 0; row < order; starts[++row] = found.Count)
        {
            for (int column = 0; column < order; column++)
            {
                if (dense[column * order + row] != 0) found.Add((column, dense[column * order + row]));
            }
        }

        entries = [.. found];
    }

    public int Order { get; }

    public double[] Dense { get; }

    public int Entries => entries.Length;

    public double this[int row, int column] => Dense[column * Order + row];

    public static int Padded(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    public ReadOnlySpan<(int Column, double Value)> Row(int row) => entries.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>Where each row starts in this very array, where the last one ends, and then the columns.</summary>
    public int[] Indices() => [.. starts.Select(start => start + starts.Length), .. entries.Select(entry => entry.Column)];

    /// <summary>For each batch, target run r (+)= Σ_c this[r, c] · source run c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Apply(Runs source, Runs target, int length, int batches, bool add)
    {
        length = Padded(length);
        int width = Vector<double>.Count;
        fixed (double* from = source.Checked(new(length, Order, batches)).Host, to = target.Checked(new(length, Order, batches)).Host)
        fixed ((int Column, double Value)* all = entries)
        {
            for (int batch = 0; batch < batches; batch++)
            {
                for (int row = 0; row < Order; row++)
                {
                    (int Column, double Value)* first = all + starts[row], end = all + starts[row + 1];
                    double* input = from + (nint)batch * source.BatchStep, output = to + (nint)batch * target.BatchStep + (nint)row * target.RunStep;
                    nint step = source.RunStep;
                    int left = length;
                    for (; left >= 4 * width; left -= 4 * width, input += 4 * width, output += 4 * width)
                    {
                        Vector<double> a = default, b = default, c = default, d = default;
                        if (add) (a, b, c, d) = (Vector.Load(output), Vector.Load(output + width), Vector.Load(output + 2 * width), Vector.Load(output + 3 * width));
                        for (var entry = first; entry < end; entry++)
                        {
                            double* run = input + entry->Column * step;
                            var factor = new Vector<double>(entry->Value);
                            a = Vector.MultiplyAddEstimate(factor, Vector.Load(run), a);
                            b = Vector.MultiplyAddEstimate(factor, Vector.Load(run + width), b);
                            c = Vector.MultiplyAddEstimate(factor, Vector.Load(run + 2 * width), c);
                            d = Vector.MultiplyAddEstimate(factor, Vector.Load(run + 3 * width), d);
                        }

                        a.Store(output);
                        b.Store(output + width);
                        c.Store(output + 2 * width);
                        d.Store(output + 3 * width);
                    }

                    for (; left > 0; left -= width, input += width, output += width)
                    {
                        Vector<double> sum = add ? Vector.Load(output) : default;
                        for (var entry = first; entry < end; entry++) sum = Vector.MultiplyAddEstimate(new(entry->Value), Vector.Load(input + entry->Column * step), sum);
                        sum.Store(output);
                    }
                }
            }
        }
    }
}
