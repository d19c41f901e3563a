using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Estimates;

/// <summary>The energy of the gap between two levels, and where it lies. All is zero for a field whose energy is no measure of its size.</summary>
internal sealed class GapEnergy
{
    private readonly TwoLevels levels;

    // K times the gap, which is the coarse solution's residual in the richer space.
    private readonly double[]? residual;

    public GapEnergy(TwoLevels levels)
    {
        this.levels = levels;
        if (levels.Form.Components > 1 || levels.Form.IsIndefinite || levels.Form.Clashes().Any()) return;
        residual = levels.Space.NewVector();
        levels.System.Stiffness.Apply(levels.Fine.Weights, residual);
        double whole = Elementwise.Dot(levels.Fine.Weights, residual);
        levels.System.Stiffness.Apply(levels.Gap, residual);
        Share = Elementwise.Dot(levels.Gap, residual) / Math.Max(whole, double.Epsilon);
    }

    /// <summary>Of the field's own energy.</summary>
    public double Share { get; }

    /// <summary>The share of the gap's energy that lies in the cells along edges where the gradient is unbounded.</summary>
    public double AtSingularEdges()
    {
        if (residual is null || levels.Mesh.Skeleton.SingularEdges() is not { Count: > 0 } edges) return 0;
        TensorSpace space = levels.Space, coarse = levels.Coarse.Space;
        double[] isNear = space.NewVector();
        foreach (Box edge in edges) space.Fill(isNear, Around(edge), 1);

        // The residual does no work on what the coarse space holds. The work on the rest, the surplus, is done where that is.
        double[] work = space.Interpolate(coarse, coarse.Interpolate(space, levels.Gap));
        Elementwise.ScaleAndAdd(work, -1, levels.Gap);
        double whole = Elementwise.Dot(work, residual);
        Elementwise.Multiply(work, work, residual);
        return Math.Clamp(Elementwise.Dot(work, isNear) / Math.Max(whole, double.Epsilon), 0, 1);
    }

    /// <summary>Widened by a hair across its length, an edge takes in the intervals on both sides of it.</summary>
    private Box Around(Box edge)
    {
        Box wide = edge.Widened(1e-10 * levels.Mesh.Skeleton.Bounds.LongestSide);
        return new(edge.X.IsPoint ? wide.X : edge.X, edge.Y.IsPoint ? wide.Y : edge.Y, edge.Z.IsPoint ? wide.Z : edge.Z);
    }
}
