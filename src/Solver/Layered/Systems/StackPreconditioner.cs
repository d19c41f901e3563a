using System.Buffers;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>
/// The exact inverse of the stack with every layer made uniform across (its largest coefficients, the full footprint), through the
/// modes of each lateral axis. That overrates poor conductors, so a solve down each column with its true materials is added.
/// </summary>
internal sealed class StackPreconditioner
{
    private static readonly double ColumnWeight = double.Parse(Environment.GetEnvironmentVariable("CW") ?? "0.2");

    private readonly TensorSpace space;
    private readonly IDevice device;
    private readonly double[] free;
    private readonly AxisModes[] modes;
    private readonly ColumnSystems uniform;
    private readonly ColumnSystems? columns;

    public StackPreconditioner(TensorSpace space, WeakForm form, double[] free, Workspace workspace)
    {
        (this.space, this.free, device) = (space, free, workspace.Device);
        Box bounds = form.Bounds;
        Term[] typical = [.. form.Stiffness.Select(term => term with { Coefficient = term.Coefficient.Sample(term.Region).Average() })];
        bool IsFixed(Box plane) => form.Fixed.Any(patch => patch.Region.Within(plane) is not null)
            && form.Fixed.Sum(patch => patch.Region.Within(plane)?.Measure ?? 0) > (1 - 1e-9) * form.Body.Sum(box => plane.Within(box)?.Measure ?? 0);
        Side[] fixedSides = [.. Side.All.Where(side => IsFixed(bounds.FaceOn(side)))];
        modes = [.. Enumerable.Range(0, 2).Select(axis =>
        {
            var key = (Space: space[axis], Low: fixedSides.Contains(new(axis, false)), High: fixedSides.Contains(new(axis, true)));
            return workspace.Vectors.Get(key, 16L * key.Space.Count * key.Space.Count, () => AxisModes.Of(key.Space, key.Low, key.High));
        })];

        // A fixed patch that is not a whole side has no uniform counterpart. It stands in as its spreading conductance, about 2k√area.
        double conductivity = typical.Where(term => !term.Test.IsValue).Max(term => term.Coefficient.Scale);
        IEnumerable<Term> patches = form.Fixed.Select(patch => patch.Region)
            .Where(region => !fixedSides.Any(side => region.Within(bounds.FaceOn(side)) is not null))
            .Select(region => Smeared(Term.Reaction(region, 2 * conductivity / Math.Sqrt(region.Measure)), bounds));
        IEnumerable<Term> widened = typical
            .Select(term => term.Region.X.IsPoint || term.Region.Y.IsPoint ? Smeared(term, bounds) : term with { Region = bounds with { Z = term.Region.Z } })
            .GroupBy(term => (term.Region, term.Test), (_, alike) => alike.MaxBy(term => Math.Abs(term.Coefficient.Scale))!);

        uniform = new(space);
        foreach (KroneckerProduct product in KroneckerOperator.ProductsOf(space, widened.Concat(patches)))
        {
            double[] Diagonal(int axis, SparseMatrix matrix) =>
                matrix == space[axis].Products((0, space[axis].Degrees.Length), true, true) ? modes[axis].Stiffness : modes[axis].Mass;
            uniform.Add(product.Block, Diagonal(0, product.X), Diagonal(1, product.Y), product.Z);
        }

        double[] planes = space.NewVector();
        Array.Fill(planes, 1);
        foreach (Side side in fixedSides.Where(side => side.Axis == 2)) space.Fill(planes, bounds.FaceOn(side), 0);
        uniform.Factorise(planes);

        bool isExact = form.Stiffness.All(term => term.Coefficient.Shape is null && term.Region.X == bounds.X && term.Region.Y == bounds.Y) && !patches.Any();
        if (isExact || form.IsIndefinite || ColumnWeight == 0) return;
        columns = new(space);
        foreach (KroneckerProduct product in KroneckerOperator.ProductsOf(space, typical))
        {
            static double[] Diagonal(SparseMatrix matrix) => [.. Enumerable.Range(0, matrix.Order).Select(i => matrix[i, i])];
            columns.Add(product.Block, Diagonal(product.X), Diagonal(product.Y), product.Z);
        }

        columns.Factorise(free);
    }

    public void Apply(double[] residual, double[] result)
    {
        int nx = space.X.Count, ny = space.Y.Count, lines = ny * space.Z.Count;
        double[] other = ArrayPool<double>.Shared.Rent(space.Size);
        void AlongY(double[] from, double[] matrix, double[] to)
        {
            for (int k = 0; k < space.Z.Count; k++) device.Multiply(new(from.AsSpan(k * nx * ny), nx, ny), new(matrix, ny, ny), new(to.AsSpan(k * nx * ny), nx, ny));
        }

        device.Multiply(new(modes[0].Transposed, nx, nx), new(residual, nx, lines), new(other, nx, lines));
        AlongY(other, modes[1].Vectors, result);
        uniform.Solve(result);
        AlongY(result, modes[1].Transposed, other);
        device.Multiply(new(modes[0].Vectors, nx, nx), new(other, nx, lines), new(result, nx, lines));
        Elementwise.Multiply(result.AsSpan(0, space.Size), result, free);
        if (columns is not null)
        {
            Array.Copy(residual, other, space.Size);
            columns.Solve(other);
            Elementwise.AddScaled(result.AsSpan(0, space.Size), ColumnWeight, other);
        }

        ArrayPool<double>.Shared.Return(other);
    }

    /// <summary>The same total conductance, spread over the full footprint at the same height.</summary>
    private static Term Smeared(Term term, Box bounds)
    {
        Box wide = bounds with { Z = term.Region.Z };
        return term with { Region = wide, Coefficient = term.Coefficient.Scale * term.Region.Measure / wide.Measure };
    }
}
