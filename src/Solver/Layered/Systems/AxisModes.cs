using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Cpu;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>The vectors V that make both VᵀSV and VᵀMV diagonal along an axis: its discrete cosines. Those of a fixed end are zero.</summary>
internal sealed record AxisModes(ModeTable Table, double[] Stiffness, double[] Mass)
{
    public static AxisModes Of(AxisSpace space, bool fixesLow, bool fixesHigh)
    {
        int order = space.Count, first = fixesLow ? 1 : 0, count = order - first - (fixesHigh ? 1 : 0), reach = space.Degrees.Max();
        SparseMatrix slopes = space.Products(space.Span, true, true), values = space.Products(space.Span, false, false);

        // Slivers spread the eigenvalues over twelve decades. Solving M v = μ (S + σM) v keeps the smooth modes accurate.
        // With S + σM = L·Lᵀ, that is the ordinary problem of L⁻¹·M·L⁻ᵀ, whose vectors are Lᵀv.
        double shift = 1 / (space.Span.Length * space.Span.Length);
        double[] factor = new double[count * count], reduced = new double[count * count];
        for (int n = 0; n < reduced.Length; n++)
        {
            var (row, column) = (first + n / count, first + n % count);
            (factor[n], reduced[n]) = (slopes[row, column] + shift * values[row, column], values[row, column]);
        }

        Factorise(factor, count, reach);
        Substitute(factor, reduced, count, reach, transposed: false);
        Transpose(reduced, count);
        Substitute(factor, reduced, count, reach, transposed: false);
        var (eigenvalues, modes) = SymmetricEigen.Decompose(reduced, count);
        Transpose(modes, count);
        Substitute(factor, modes, count, reach, transposed: true);
        Transpose(modes, count);

        double[] vectors = new double[order * order], stiffness = new double[order], mass = new double[order];
        for (int m = 0; m < count; m++)
        {
            Span<double> mode = modes.AsSpan(m * count, count);
            double scale = 1 / Elementwise.LargestSize(mode), eigenvalue = Math.Max(eigenvalues[m], 1e-16 / shift);
            Elementwise.AddScaled(vectors.AsSpan(m * order + first, count), scale, mode);
            mass[m] = scale * scale * eigenvalue;
            stiffness[m] = scale * scale * Math.Max(1 - shift * eigenvalue, 0);
        }

        return new(new(vectors, order), stiffness, mass);
    }

    /// <summary>Cholesky within a band, in place in the lower triangle.</summary>
    private static void Factorise(double[] matrix, int order, int reach)
    {
        for (int row = 0; row < order; row++)
        {
            int first = Math.Max(0, row - reach);
            for (int column = first; column <= row; column++)
            {
                double rest = matrix[row * order + column];
                for (int k = first; k < column; k++) rest -= matrix[row * order + k] * matrix[column * order + k];
                matrix[row * order + column] = column < row ? rest / matrix[column * order + column] : Math.Sqrt(rest);
            }
        }
    }

    /// <summary>rows ← L⁻¹·rows, or L⁻ᵀ·rows.</summary>
    private static void Substitute(double[] factor, double[] rows, int order, int reach, bool transposed)
    {
        for (int step = 0; step < order; step++)
        {
            int i = transposed ? order - 1 - step : step;
            Span<double> row = rows.AsSpan(i * order, order);
            for (int distance = 1; distance <= Math.Min(reach, step); distance++)
            {
                int known = transposed ? i + distance : i - distance;
                Elementwise.AddScaled(row, -factor[Math.Max(i, known) * order + Math.Min(i, known)], rows.AsSpan(known * order));
            }

            Elementwise.Scale(row, 1 / factor[i * order + i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(double[] matrix, int order)
    {
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < i; j++) (matrix[i * order + j], matrix[j * order + i]) = (matrix[j * order + i], matrix[i * order + j]);
        }
    }
}
