using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Waves;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Shapes;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>∫ shape·∂ψ_j over a box: closed-form over blocks and tiles, on a tensor Gauss grid otherwise, and one axis at a time.</summary>
internal static class ExactLoads
{
    private const int LinesPerProduct = 64;

    public static double[] Integrate(SineFeatures features, Box box, Shape? shape, Detail detail, int? derivative, IDevice device)
    {
        var axes = Enumerable.Range(0, 3).Select(axis => Along(features, axis, box[axis], shape, detail[axis], derivative == axis)).ToArray();
        var grid = Grid.Of(box, axis => axes[axis].Points);
        double[] values = shape?.On(grid) ?? [1];
        int rows = features.Padded, nx = grid.X.Length, ny = grid.Y.Length, lines = Math.Min(ny, LinesPerProduct);
        ComplexTable total = ComplexTables.Create(rows), plane = ComplexTables.Create(rows), alongX = ComplexTables.Create(rows * lines);
        for (int k = 0; k < grid.Z.Length; k++)
        {
            for (int first = 0; first < ny; first += lines)
            {
                int count = Math.Min(lines, ny - first);
                var slice = new MatrixSpan(values.AsSpan((k * ny + first) * nx), nx, count);
                device.Multiply(new(axes[0].Table.Real, rows, nx), slice, new(alongX.Real, rows, count));
                device.Multiply(new(axes[0].Table.Imaginary, rows, nx), slice, new(alongX.Imaginary, rows, count));
                for (int j = 0; j < count; j++) ComplexTables.Multiply(alongX, j, axes[1].Table, first + j, plane.Real, plane.Imaginary, first + j > 0);
            }

            ComplexTables.Multiply(plane, 0, axes[2].Table, k, total.Real, total.Imaginary, add: true);
        }

        return ComplexTables.Product(total, features.Amplitudes).Imaginary;
    }

    /// <summary>Where to sample the shape along an axis, and what each sample is multiplied by.</summary>
    private static (double[] Points, ComplexTable Table) Along(SineFeatures features, int axis, Interval span, Shape? shape, int degree, bool slope)
    {
        if (span.IsPoint || shape is null || !shape.VariesAlong(axis)) return ([span.Centre], features.Integrate(axis, span, slope));
        if (shape.Steps(axis) is { } steps)
        {
            Interval[] tiles = span.CutAt(steps);
            return ([.. tiles.Select(tile => tile.Centre)], ComplexTables.Join([.. tiles.Select(tile => features.Integrate(axis, tile, slope))]));
        }

        var rule = GaussRule.Over(span, features.NodesFor(axis, span, 1, degree));
        return (rule.Nodes, features.Tabulate(axis, rule.Nodes, slope, rule.Weights));
    }
}
