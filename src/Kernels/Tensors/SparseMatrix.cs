using System.Numerics;
using System.Runtime.CompilerServices;

namespace VmlfnSweep.Kernels.Tensors;

/// <summary>A small square matrix in compressed rows, applied to whole runs of a tensor at once.</summary>
internal sealed class SparseMatrix
{
    /// <summary>Runs are processed in whole multiples of this many doubles, so arrays need that much slack at their ends.</summary>
    public const int RunUnit = 8;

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

    public double this[int row, int column] => Dense[column * Order + row];

    public static int Padded(int length) => (length + RunUnit - 1) / RunUnit * RunUnit;

    public ReadOnlySpan<(int Column, double Value)> Row(int row) => entries.AsSpan(starts[row]..starts[row + 1]);

    /// <summary>For each batch, target run r (+)= Σ_c this[r, c] · source run c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Apply(Runs source, Runs target, int length, int batches, bool add)
    {
        length = Padded(length);
        int width = Vector<double>.Count;
        fixed (double* from = source.Checked(Order, batches, length), to = target.Checked(Order, batches, length))
        fixed ((int Column, double Value)* all = entries)
        {
            for (int row = 0; row < Order; row++)
            {
                (int Column, double Value)* first = all + starts[row], end = all + starts[row + 1];
                for (int batch = 0; batch < batches; batch++)
                {
                    double* input = from + (nint)batch * source.BatchStep, output = to + (nint)batch * target.BatchStep + (nint)row * target.RunStep;
                    for (int i = 0; i < length; i += 2 * width)
                    {
                        bool pair = i + width < length;
                        Vector<double> low = add ? Vector.Load(output + i) : default, high = add && pair ? Vector.Load(output + i + width) : default;
                        for (var entry = first; entry < end; entry++)
                        {
                            double* run = input + (nint)entry->Column * source.RunStep + i;
                            var factor = new Vector<double>(entry->Value);
                            low = Vector.MultiplyAddEstimate(factor, Vector.Load(run), low);
                            if (width < RunUnit || pair) high = Vector.MultiplyAddEstimate(factor, Vector.Load(run + width), high);
                        }

                        low.Store(output + i);
                        if (pair) high.Store(output + i + width);
                    }
                }
            }
        }
    }
}

/// <summary>Runs of consecutive doubles: run r of batch b starts at r·RunStep + b·BatchStep.</summary>
internal readonly ref struct Runs(Span<double> data, int runStep, int batchStep)
{
    private readonly Span<double> data = data;

    public int RunStep => runStep;

    public int BatchStep => batchStep;

    public Span<double> Checked(int runs, int batches, int length) => data[..((runs - 1) * runStep + (batches - 1) * batchStep + length)];
}
