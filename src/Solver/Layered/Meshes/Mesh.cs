using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>The intervals of all three axes for one physics, and how to enrich them.</summary>
internal sealed record Mesh(Skeleton Skeleton, AxisMesh[] Axes, int Components)
{
    private const double Sliver = 0.2;
    private const int SharpDegree = 3;
    private const int MaxDegree = 8;

    // Below this share of the body, a thinner sliver adds only rounding.
    private const double Thinnest = 1e-7;

    public long Unknowns => Axes.Aggregate((long)Components, (product, axis) => product * axis.Functions);

    public Mesh GradedFor(IReadOnlyList<Focus> foci) =>
        this with { Axes = [.. Axes.Select((axis, a) => axis.GradedFor([.. foci.Where(focus => focus.Axis == a)], Skeleton.LongestInterval))] };

    /// <summary>The richer space that tests this one: the same intervals, each of a higher degree.</summary>
    public Mesh Enriched() => Replace((axis, _, cell) => [cell with { Degree = cell.Degree + Step(axis, cell) }]);

    /// <summary>Marked intervals gain degree or, once that pays no more, a sliver beside each sharp edge.</summary>
    public Mesh Refined(Func<int, int, bool> isMarked) => Replace((axis, i, cell) => isMarked(axis, i) ? Refine(axis, cell) : [cell]);

    public TensorSpace SpaceIn(Workspace workspace)
    {
        AxisSpace[] spaces = [.. Axes.Select(axis => AxisSpace.Of(axis.Edges, [.. axis.Cells.Select(cell => cell.Degree)], workspace))];
        return new(spaces[0], spaces[1], spaces[2], Components);
    }

    private (bool Low, bool High) SharpEnds(int axis, Cell cell) => (
        cell.From == 0 && Skeleton.IsSharp(axis, Skeleton.Edges[axis][cell.Segment]),
        cell.To == 1 && Skeleton.IsSharp(axis, Skeleton.Edges[axis][cell.Segment + 1]));

    private Mesh Replace(Func<int, int, Cell, IEnumerable<Cell>> parts) =>
        this with { Axes = [.. Axes.Select((axis, a) => axis with { Cells = [.. axis.Cells.SelectMany((cell, i) => parts(a, i, cell))] })] };

    private double ShareOf(int axis, Cell cell) => Axes[axis].SpanOf(cell).Length / (Skeleton.Edges[axis][^1] - Skeleton.Edges[axis][0]);

    /// <summary>Across a lateral interval whose two ends are alike, the field may well be symmetric.</summary>
    private bool MayBeSymmetric(int axis, Cell cell) => axis < 2 && Components == 1 && SharpEnds(axis, cell) is var (low, high) && low == high;

    /// <summary>An odd degree adds nothing to a symmetric field, nor an even one to an antisymmetric. Where either is likely, add both.</summary>
    private int Step(int axis, Cell cell) =>
        Skeleton.HasVaryingData || (ShareOf(axis, cell) > 0.4 && (axis < 2 || Axes[2].Cells.Count == 1)) || (cell.Degree % 2 == 0 && MayBeSymmetric(axis, cell)) ? 2 : 1;

    private IEnumerable<Cell> Refine(int axis, Cell cell)
    {
        var (low, high) = cell.Degree >= SharpDegree && ShareOf(axis, cell) > Thinnest ? SharpEnds(axis, cell) : default;
        if (low || high)
        {
            double sliver = Sliver * (cell.To - cell.From);
            Cell middle = cell with { From = low ? cell.From + sliver : cell.From, To = high ? cell.To - sliver : cell.To }, thin = cell with { Degree = Components > 1 && axis < 2 ? 2 : 1 };
            return new[] { thin with { To = middle.From }, middle, thin with { From = middle.To } }.Where(part => part.To > part.From);
        }

        // An odd degree is tested as well by one more as an even degree is by two.
        int degree = cell.Degree + (cell.Degree % 2 == 1 && MayBeSymmetric(axis, cell) && !Skeleton.HasVaryingData ? 2 : 1);
        double centre = (cell.From + cell.To) / 2;
        return degree <= MaxDegree ? [cell with { Degree = degree }] : [cell with { To = centre, Degree = degree / 2 + 1 }, cell with { From = centre, Degree = degree / 2 + 1 }];
    }
}
