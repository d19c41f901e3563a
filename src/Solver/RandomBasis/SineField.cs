using System.Buffers;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Waves;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>u = offset + lift + Ψ·W. On a tensor grid the sum over features is a matrix product.</summary>
internal sealed class SineField : IField
{
    private const int LinesPerProduct = 32;

    private readonly SineFeatures features;
    private readonly FixedSides sides;
    private readonly IDevice device;
    private readonly ComplexTable[] weighted;

    public SineField(SineFeatures features, double[] weights, FixedSides sides, IDevice device)
    {
        (this.features, this.sides, this.device) = (features, sides, device);
        int components = sides.Form.Components;
        weighted = [.. Enumerable.Range(0, components).Select(_ => ComplexTables.Create(features.Padded))];
        for (int i = 0; i < weights.Length; i++)
        {
            var (j, c) = Math.DivRem(i, components);
            (weighted[c].Real[j], weighted[c].Imaginary[j]) = (weights[i] * features.Amplitudes.Real[j], weights[i] * features.Amplitudes.Imaginary[j]);
        }

        LargestWeight = weights.Max(Math.Abs);
    }

    public double LargestWeight { get; }

    /// <summary>FᵀW.</summary>
    public double Energy { get; init; }

    public double[] On(Grid grid, Operand operand = default)
    {
        ComplexTable[] tables = [.. Enumerable.Range(0, 3).Select(axis => features.Tabulate(axis, grid[axis], operand.Axis == axis))];
        int rows = features.Padded, nx = grid.X.Length, ny = grid.Y.Length, lines = ny * grid.Z.Length;
        double[] values = sides.LiftOf(operand)?.On(grid) ?? new double[grid.Count];
        for (int n = 0; n < values.Length && operand.IsValue; n++) values[n] += sides.Form.Offset;

        // Im(X·L) = Re X·Im L + Im X·Re L, where L holds the weights and the y and z factors of one line of points.
        double[] real = ArrayPool<double>.Shared.Rent(rows * LinesPerProduct), imaginary = ArrayPool<double>.Shared.Rent(rows * LinesPerProduct);
        ComplexTable plane = ComplexTables.Create(rows);
        for (int first = 0; first < lines; first += LinesPerProduct)
        {
            int count = Math.Min(LinesPerProduct, lines - first);
            for (int line = 0; line < count; line++)
            {
                var (k, j) = Math.DivRem(first + line, ny);
                if (j == 0) ComplexTables.Multiply(weighted[operand.Component], 0, tables[2], k, plane.Real, plane.Imaginary);
                ComplexTables.Multiply(plane, 0, tables[1], j, real.AsSpan(line * rows, rows), imaginary.AsSpan(line * rows, rows));
            }

            var target = new MatrixSpan(values.AsSpan(first * nx), nx, count);
            device.Multiply(new MatrixSpan(tables[0].Real, rows, nx).Transposed, new(imaginary, rows, count), target, add: true);
            device.Multiply(new MatrixSpan(tables[0].Imaginary, rows, nx).Transposed, new(real, rows, count), target, add: true);
        }

        ArrayPool<double>.Shared.Return(real);
        ArrayPool<double>.Shared.Return(imaginary);
        return values;
    }

    public GaussRule RuleOver(int axis, Interval span) => GaussRule.Over(span, (int)(features.Highest[axis] * span.Length / 2) + 8);
}
