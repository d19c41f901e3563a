using VmlfnSweep.Kernels.Tensors;
using static VmlfnSweep.Kernels.Conformance.Tolerance;

namespace VmlfnSweep.Kernels.Conformance;

/// <summary>The operator and the preconditioner of a layered stack against plain loops.</summary>
internal static class StackChecks
{
    private const double SinglePrecision = 1e-5;
    private const int Components = 2;

    private static readonly int[] Degrees = [2, 1, 3];

    /// <summary>Pencils of several degrees with random tables and bands. Some are faces, and some cover only a part of the width.</summary>
    public static void Pencils(IDevice device, int width, int components, bool isDiagonal = false)
    {
        var (numbers, bands) = (new List<double>(), new List<Band>());
        AxisPiece Piece(int first, int count, int points)
        {
            var piece = new AxisPiece(first, count, points, numbers.Count);
            double[] values = Numbers(count * points, numbers.Count), ratios = Numbers(points, numbers.Count + 1);
            numbers.AddRange(values);
            numbers.AddRange(isDiagonal ? values.Select((value, n) => ratios[n / count] * value) : Numbers(count * points, numbers.Count));
            numbers.AddRange(ratios.Select(ratio => ratio * ratio));
            return piece;
        }

        BandRow Row(int first, int count, int reach)
        {
            int channels = PencilMatrix.Channels * components;
            var row = new BandRow(first, count, reach, bands.Count, channels);
            for (int b = 0; b < channels; b++)
            {
                bands.Add(isDiagonal ? new(b, b, numbers.Count) : new((b + first) * (1 + first) % channels, (b + reach) % channels, numbers.Count));
                bool IsInside(int n) => n % row.Stride < count && (uint)(n % row.Stride + n / row.Stride - reach) < count;
                numbers.AddRange(Numbers((2 * reach + 1) * row.Stride, numbers.Count).Select((value, n) => IsInside(n) ? value : 0));
            }

            return row;
        }

        BandRow[] rows = [Row(0, width, 1), Row(width / 2, width - width / 2, 9), Row(0, 1, 2)];
        AxisPiece[] alongY = [Piece(0, 2, 2), Piece(1, 6, 6), Piece(6, 3, 3), Piece(8, 1, 1)];
        AxisPiece[] alongZ = [Piece(0, 3, 3), Piece(2, 4, 4), Piece(5, 1, 1), Piece(2, 4, 1)];
        Pencil[] PencilsOf(int j) => [.. alongZ.Select((z, k) => new Pencil(rows[(j + k) % rows.Length], alongY[j], z))];
        Pencil[][] strips = [PencilsOf(0), PencilsOf(1), [.. PencilsOf(2), .. PencilsOf(3)]];
        var matrix = new PencilMatrix(new(width, 9, 6), components, strips, [.. bands], [.. numbers]) { IsDiagonal = isDiagonal };

        // What lies beyond the vector must not reach the result.
        double[] u = [.. Numbers(matrix.Length, 1), .. Enumerable.Repeat(double.NaN, Padding.Slack)], result = Numbers(matrix.Length, 2);
        device.Tensors.Apply(matrix, u, result);
        Require($"a product of pencils {width} long", PlainProduct(matrix, u), result, 1e-12);
    }

    public static void Columns(IDevice device, int width, int depth)
    {
        var (systems, x, load) = Problem(width, depth);
        using ColumnSystems owned = systems;
        double[] result = Numbers(x.Length, 9);
        double[] expected = [.. x.Select((value, n) => IsLeftOut(n) ? 0 : value + result[n])];
        device.Tensors.AddColumnSolutions(systems, load, result);
        Require($"{width}×{depth} systems through the thickness", expected, result, SinglePrecision);
    }

    /// <summary>With reflections for modes, the solution for the load V·C·x is V·x.</summary>
    public static void Modes(IDevice device, int width, int depth)
    {
        var (systems, x, load) = Problem(width, depth);
        using ColumnSystems owned = systems;
        var (alongX, alongY) = (ShiftedReflection(width), ShiftedReflection(depth));
        double[] OutOfModes(double[] amounts) => Along(Along(amounts, alongX, 1), alongY, width);
        double[] result = new double[x.Length];
        device.Tensors.SolveInModes(new(alongX, alongY, systems), OutOfModes(load), result);
        Require($"{width}×{depth} systems in modes", OutOfModes(x), result, SinglePrecision);
    }

    private static bool IsLeftOut(int unknown) => unknown % 11 == 3;

    /// <summary>Systems that are multiples of one matrix, with entries beyond the range of a single; a solution, and its load.</summary>
    private static (ColumnSystems Systems, double[] X, double[] Load) Problem(int width, int depth)
    {
        const double Unit = 1e60;
        var systems = new ColumnSystems(width, depth, Degrees, Components, Unit);
        int order = systems.Shape.Batches, plane = width * depth;
        double[] matrix = TensorChecks.Banded(Degrees), sizes = Numbers(Components * plane, 6);
        double[] x = [.. Numbers(Components * order * plane, 8).Select((value, n) => IsLeftOut(n) ? 0 : value)], load = new double[x.Length];
        for (int line = 0; line < Components * depth; line++)
        {
            double[] entries = new double[systems.LineLength];
            for (int n = 0; n < width * order * order; n++)
            {
                int i = n % width, row = n / width % order, column = n / (width * order);
                int first = line / depth * order * plane + line % depth * width + i;
                double entry = Unit * (2 + sizes[line * width + i]) * matrix[column * order + row];
                load[first + row * plane] += entry * x[first + column * plane];
                if (column > row || column < systems.FirstColumnOf(row) || (column == row && IsLeftOut(first + row * plane))) continue;
                systems.Entry(entries, row, column)[i] = entry;
            }

            systems.Factorise(line / depth, line % depth, entries);
        }

        return (systems, x, load);
    }

    /// <summary>An orthogonal matrix that is not symmetric.</summary>
    private static ModeTable ShiftedReflection(int order)
    {
        double[] normal = [.. Numbers(order, 7).Select(value => value + 2)];
        double square = normal.Sum(value => value * value);
        double Entry(int row, int column) => (row == column ? 1 : 0) - 2 * normal[row] * normal[column] / square;
        return new([.. Enumerable.Range(0, order * order).Select(n => Entry(n % order, (n / order + 1) % order))], order);
    }

    private static double[] Along(double[] amounts, ModeTable modes, int step) => [.. amounts.Select((_, n) =>
    {
        int function = n / step % modes.Order;
        double sum = 0;
        for (int mode = 0; mode < modes.Order; mode++) sum += modes.Vectors[mode * modes.Order + function] * amounts[n + (mode - function) * step];
        return sum;
    })];

    private static double[] PlainProduct(PencilMatrix matrix, double[] u)
    {
        double[] result = new double[matrix.Length];
        foreach (var (x, y, z) in matrix.Strips.SelectMany(strip => strip))
        {
            int lines = y.Count * z.Count;
            int StartOf(int channel, int line) => channel / PencilMatrix.Channels * matrix.Shape.Total
                + ((z.First + line / y.Count) * matrix.Shape.Runs + y.First + line % y.Count) * matrix.Shape.Length + x.First;
            foreach (Band band in matrix.Bands.AsSpan(x.FirstBand, x.Bands))
            {
                var (test, trial) = (band.Test % PencilMatrix.Channels, band.Trial % PencilMatrix.Channels);
                for (int pair = 0; pair < lines * lines; pair++)
                {
                    var (row, column) = Math.DivRem(pair, lines);
                    double across = matrix.Integral(y, row % y.Count, test == PencilMatrix.SlopeY, column % y.Count, trial == PencilMatrix.SlopeY)
                        * matrix.Integral(z, row / y.Count, test == PencilMatrix.SlopeZ, column / y.Count, trial == PencilMatrix.SlopeZ);
                    var (target, source) = (StartOf(band.Test, row), StartOf(band.Trial, column));
                    for (int i = 0; i < x.Count; i++)
                    {
                        for (int other = Math.Max(0, i - x.Reach); other < Math.Min(x.Count, i + x.Reach + 1); other++)
                        {
                            result[target + i] += across * matrix.Numbers[band.Start + (other - i + x.Reach) * x.Stride + i] * u[source + other];
                        }
                    }
                }
            }
        }

        return result;
    }
}
