using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>
/// The exact inverse of a stack whose layers have been made uniform across, each with its largest coefficients and the full footprint.
/// In the modes of the two lateral axes, such a stack falls apart into one small system through the thickness for each pair of modes.
/// </summary>
internal sealed class UniformStack
{
    private readonly IDevice device;
    private readonly AxisModes[] modes;
    private readonly ColumnSystems systems;

    /// <param name="terms">With constant coefficients, inside the space.</param>
    /// <param name="added">Further terms, which count by their total rather than by their largest.</param>
    public UniformStack(TensorSpace space, IEnumerable<Term> terms, IEnumerable<Term> added, IReadOnlyList<Side> fixedSides, Workspace workspace)
    {
        (Space, device) = (space, workspace.Device);
        var bounds = new Box(space.X.Span, space.Y.Span, space.Z.Span);
        modes = [.. Enumerable.Range(0, 2).Select(axis =>
        {
            var key = (Space: space[axis], Low: fixedSides.Contains(new(axis, false)), High: fixedSides.Contains(new(axis, true)));
            return workspace.Vectors.Get(key, 16L * key.Space.Count * key.Space.Count, () => AxisModes.Of(key.Space, key.Low, key.High));
        })];

        Term Widened(Term term, bool keepsTotal)
        {
            Box wide = bounds with { Z = term.Region.Z };
            return term with { Region = wide, Coefficient = term.Coefficient.Scale * (keepsTotal ? term.Region.Measure / wide.Measure : 1) };
        }

        IEnumerable<Term> largest = terms.Select(term => Widened(term, term.Region.X.IsPoint || term.Region.Y.IsPoint))
            .GroupBy(term => (term.Region, term.Test), (_, alike) => alike.MaxBy(term => Math.Abs(term.Coefficient.Scale))!);
        systems = new(space.X.Count, space.PlaneSize, space.Z.Degrees);
        foreach (KroneckerProduct product in KroneckerOperator.ProductsOf(space, largest.Concat(added.Select(term => Widened(term, true)))))
        {
            double[] Diagonal(int axis, SparseMatrix matrix) =>
                matrix == space[axis].Products((0, space[axis].Degrees.Length), true, true) ? modes[axis].Stiffness : modes[axis].Mass;
            systems.Add(product.Block, Diagonal(0, product.X), Diagonal(1, product.Y), product.Z);
        }

        double[] free = space.NewVector();
        Array.Fill(free, 1);
        foreach (Side side in fixedSides.Where(side => side.Axis == 2)) space.Fill(free, bounds.FaceOn(side), 0);
        systems.Factorise(free);
    }

    public TensorSpace Space { get; }

    /// <summary>The two vectors may be the same.</summary>
    public void Solve(DeviceSpan load, DeviceSpan result)
    {
        int nx = Space.X.Count, ny = Space.Y.Count, lines = ny * Space.Z.Count;
        using DeviceArray other = device.Rent(Space.Size);
        device.Multiply(new(device.Constant(modes[0].Transposed), nx, nx), new(load, nx, lines), new(other, nx, lines));
        device.Multiply(new(other, nx, ny), new(device.Constant(modes[1].Vectors), ny, ny), new(result, nx, ny), batches: Space.Z.Count);
        device.Tensors.SolveColumns(systems, result);
        device.Multiply(new(result, nx, ny), new(device.Constant(modes[1].Transposed), ny, ny), new(other, nx, ny), batches: Space.Z.Count);
        device.Multiply(new(device.Constant(modes[0].Vectors), nx, nx), new(other, nx, lines), new(result, nx, lines));
    }
}
