using ILGPU;

namespace VmlfnSweep.Kernels.Gpu.Programs;

// Many small systems in one launch: a thread takes one, and neighbouring threads read neighbouring addresses.

/// <summary>Cholesky and both substitutions, a row at a time. Diagonals end up holding their inverses.</summary>
internal readonly struct SolveLanesKernel(ArrayView<double> a, ArrayView<double> x, int order, int lanes) : IKernel
{
    public void Run()
    {
        int lane = Launch.Thread;
        if (lane >= lanes) return;
        for (int i = 0; i < order; i++)
        {
            int row = i * (i + 1) / 2 * lanes + lane;
            double load = x[i * lanes + lane];
            for (int j = 0; j <= i; j++)
            {
                int other = j * (j + 1) / 2 * lanes + lane;
                double sum = a[row + j * lanes];
                for (int k = 0; k < j * lanes; k += lanes) sum -= a[row + k] * a[other + k];
                sum = j < i ? sum * a[other + j * lanes] : 1 / Math.Sqrt(sum);
                load = j < i ? load - sum * x[j * lanes + lane] : load * sum;
                a[row + j * lanes] = sum;
            }

            x[i * lanes + lane] = load;
        }

        for (int i = order - 1; i >= 0; i--)
        {
            int row = i * (i + 1) / 2 * lanes + lane;
            double solved = x[i * lanes + lane] *= a[row + i * lanes];
            for (int k = 0; k < i * lanes; k += lanes) x[k + lane] -= solved * a[row + k];
        }
    }
}

/// <summary>y −= Σ a_k∘b_k, where run k starts at k·step.</summary>
internal readonly struct SubtractProductsKernel(ArrayView<double> y, ArrayView<double> a, ArrayView<double> b, int length, int runs, int step) : IKernel
{
    public void Run()
    {
        if (Launch.Thread >= length) return;
        double sum = 0;
        for (int k = 0, n = Launch.Thread; k < runs; k++, n += step) sum += a[n] * b[n];
        y[Launch.Thread] -= sum;
    }
}

internal readonly struct HighestKernel(ArrayView<double> y, double sign, ArrayView<double> x, int length, int runs, double floor) : IKernel
{
    public void Run()
    {
        if (Launch.Thread >= length) return;
        double highest = floor;
        for (int n = Launch.Thread; n < runs * length; n += length) highest = highest > sign * x[n] ? highest : sign * x[n];
        y[Launch.Thread] = highest;
    }
}
