using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>The blocks on the diagonal of K that belong to each column of nodes, with its true materials.</summary>
internal static class TrueColumns
{
    /// <param name="free">0 for each unknown that is left out.</param>
    /// <param name="damping">What their solutions are to be multiplied by.</param>
    public static ColumnSystems Of(TensorSpace space, PencilMatrix matrix, double[]? free, double unit, double damping)
    {
        var systems = new ColumnSystems(space.X.Count, space.Y.Count, space.Z.Degrees, space.Components, unit);
        double[] line = new double[systems.LineLength];
        for (int c = 0; c < space.Components; c++)
        {
            for (int j = 0, strip = 0; j < space.Y.Count; j++)
            {
                // A line on an edge is in the strips on both sides of it.
                Array.Clear(line);
                Add(systems, line, matrix, matrix.Strips[strip], c, j, 1 / damping);
                bool joinsTwoStrips = j == space.Y.FunctionAt(strip + 1) && ++strip < matrix.Strips.Length;
                if (joinsTwoStrips) Add(systems, line, matrix, matrix.Strips[strip], c, j, 1 / damping);
                for (int k = 0; k < space.Z.Count && free is not null; k++)
                {
                    Span<double> diagonal = systems.Entry(line, k, k)[..space.X.Count];
                    Elementwise.Multiply(diagonal, diagonal, free.AsSpan(space.IndexOf(0, j, k, c)));
                }

                systems.Factorise(c, j, line);
            }
        }

        return systems;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ColumnSystems systems, Span<double> line, PencilMatrix matrix, Pencil[] strip, int component, int j, double factor)
    {
        foreach (var (x, y, z) in strip)
        {
            if (j < y.First || j >= y.First + y.Count) continue;
            foreach (Band band in matrix.Bands.AsSpan(x.FirstBand, x.Bands))
            {
                if (band.Test != band.Trial || band.Test / PencilMatrix.Channels != component) continue;
                bool isSlopeY = band.Test % PencilMatrix.Channels == PencilMatrix.SlopeY;
                bool isSlopeZ = band.Test % PencilMatrix.Channels == PencilMatrix.SlopeZ;
                double alongY = factor * matrix.Integral(y, j - y.First, isSlopeY, j - y.First, isSlopeY);
                ReadOnlySpan<double> alongX = matrix.Numbers.AsSpan(band.Start + x.Reach * x.Stride, x.Count);
                for (int row = 0; row < z.Count; row++)
                {
                    for (int column = 0; column <= row; column++)
                    {
                        Span<double> target = systems.Entry(line, z.First + row, z.First + column).Slice(x.First, x.Count);
                        Elementwise.AddScaled(target, alongY * matrix.Integral(z, row, isSlopeZ, column, isSlopeZ), alongX);
                    }
                }
            }
        }
    }
}
