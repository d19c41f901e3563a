using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>
/// The inverse of the whole stack made uniform, which overrates its poor conductors and its voids. Two kinds of local solve are added
/// for those: of each rectangle of poor conductor with its rim held, and down each column with its true materials.
/// </summary>
internal sealed class StackPreconditioner
{
    // The local solves overlap, so they are damped to keep the largest eigenvalue near 1.
    private const double ColumnWeight = 0.12;
    private const double RegionWeight = 0.2;

    private readonly TensorSpace space;
    private readonly double[] free;
    private readonly IDevice device;
    private readonly UniformStack whole;
    private readonly (UniformStack Stack, IndexRange[] Block)[] regions = [];
    private readonly ColumnSystems? columns;

    public StackPreconditioner(TensorSpace space, WeakForm form, double[] free, Workspace workspace)
    {
        (this.space, this.free, device) = (space, free, workspace.Device);
        Box bounds = form.Bounds;
        Term[] typical = [.. form.Stiffness.Select(term => term with { Coefficient = term.Coefficient.Sample(term.Region).Average() })];
        bool IsFixed(Box plane) => form.Fixed.Sum(patch => patch.Region.Within(plane)?.Measure ?? 0) > (1 - 1e-9) * form.Body.Sum(box => plane.Within(box)?.Measure ?? 0);
        Side[] fixedSides = [.. Side.All.Where(side => IsFixed(bounds.FaceOn(side)))];

        // A top or bottom that is partly fixed is taken as wholly fixed, and what stands on its free part is solved locally.
        Box[] FixedOn(Side side) => [.. form.Fixed.Select(patch => patch.Region).Where(region => region.Within(bounds.FaceOn(side)) is not null)];
        Side[] partlyFixed = [.. Side.All.Where(side => side.Axis == 2 && !form.IsIndefinite && !fixedSides.Contains(side) && FixedOn(side).Length > 0)];

        // Any other fixed patch stands in as its spreading conductance, about 2k√area.
        double conductivity = typical.Where(term => !term.Test.IsValue).Max(term => term.Coefficient.Scale);
        Term[] patches = [.. form.Fixed.Select(patch => patch.Region)
            .Where(region => !fixedSides.Concat(partlyFixed).Any(side => region.Within(bounds.FaceOn(side)) is not null))
            .Select(region => Term.Reaction(region, 2 * conductivity / Math.Sqrt(region.Measure)))];
        whole = new(space, typical, patches, [.. fixedSides, .. partlyFixed], workspace);

        bool isExact = patches.Length + partlyFixed.Length == 0 && form.Stiffness.All(term => term.Coefficient.Shape is null && term.Region.X == bounds.X && term.Region.Y == bounds.Y);
        if (isExact || form.IsIndefinite) return;
        regions =
        [
            .. PoorRegions.Of(typical).Select(region => LocalSolve(region, form, typical, fixedSides, workspace)),
            .. partlyFixed.SelectMany(side => PoorRegions.Uncovered([bounds], FixedOn(side))
                .Select(region => LocalSolve(region, form, typical, [.. fixedSides, .. partlyFixed.Except([side])], workspace))),
        ];
        columns = new(space.X.Count, space.PlaneSize, space.Z.Degrees);
        foreach (KroneckerProduct product in KroneckerOperator.ProductsOf(space, typical))
        {
            static double[] Diagonal(SparseMatrix matrix) => [.. Enumerable.Range(0, matrix.Order).Select(i => matrix[i, i])];
            columns.Add(product.Block, Diagonal(product.X), Diagonal(product.Y), product.Z);
        }

        columns.Factorise(free);
    }

    public void Apply(DeviceSpan residual, DeviceSpan result)
    {
        whole.Solve(residual, result);
        using DeviceArray local = device.Rent(space.Size);
        foreach (var (stack, block) in regions)
        {
            space.Gather(residual, block, 0, local, device);
            stack.Solve(local, local);
            space.Scatter(local, RegionWeight, block, 0, result, device);
        }

        if (columns is not null)
        {
            device.Copy(residual[..space.Size], local);
            device.Tensors.SolveColumns(columns, local);
            device.Tensors.AddScaled(result[..space.Size], ColumnWeight, local);
        }

        device.Tensors.Multiply(result[..space.Size], result, device.Constant(free));
    }

    /// <summary>The region with one more interval above and below, held all round except where the body ends.</summary>
    private (UniformStack, IndexRange[]) LocalSolve(Box region, WeakForm form, Term[] terms, Side[] fixedSides, Workspace workspace)
    {
        var (low, high) = space.Z.EdgesAround(region.Z);
        Box window = region with { Z = new(space.Z.Edges[Math.Max(low - 1, 0)], space.Z.Edges[Math.Min(high + 1, space.Z.Degrees.Length)]) };
        AxisSpace Part(int axis) => space[axis].Over(window[axis], workspace);
        bool IsOpen(Side side) => side.Axis == 2
            ? window.FaceOn(side).Z == region.FaceOn(side).Z
            : !form.Body.Any(box => box.Z.Lo < window.Z.Hi && window.Z.Lo < box.Z.Hi && (side.IsHigh ? box[side.Axis].Hi > window[side.Axis].Hi : box[side.Axis].Lo < window[side.Axis].Lo));
        Side[] held = [.. Side.All.Where(side => !IsOpen(side) || (fixedSides.Contains(side) && window.FaceOn(side)[side.Axis] == form.Bounds.FaceOn(side)[side.Axis]))];
        IEnumerable<Term> inside = terms.SelectMany(term => term.Region.Within(window) is { } part ? [term with { Region = part }] : (Term[])[]);
        return (new UniformStack(new(Part(0), Part(1), Part(2), 1), inside, [], held, workspace), space.FunctionsOn(window));
    }
}
