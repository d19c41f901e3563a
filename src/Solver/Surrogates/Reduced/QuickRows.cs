using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Surrogates.Reduced;

/// <summary>Gives a <see cref="QuickModel"/> its outputs as rows against the basis, so that no field has to be formed.</summary>
internal sealed class QuickRows
{
    private const int PeakDesigns = 96;

    // A range only scales the errors, so a few designs find its ends well enough.
    private const int RangeDesigns = 12;

    private readonly AffineForm affine;
    private readonly Design reference;
    private readonly TensorSpace space;
    private readonly double[][] basis;

    private QuickRows(ReducedStage stage, AffineForm affine, Workspace workspace)
    {
        (this.affine, reference, basis) = (affine, affine.Reference.Design, stage.Basis);
        space = stage.Space.SpaceIn(affine.Reference.Forms[0].Components, workspace);
    }

    /// <summary>A peak is sought where it lay in a spread of designs, each place found exactly.</summary>
    public static QuickModel AddedTo(ReducedModel model, AffineForm affine, DesignFamily family, Workspace workspace)
    {
        var (rows, surrogate) = (new QuickRows(model.Stages[0], affine, workspace), new ReducedSurrogate(model with { Quick = null }, affine));
        double[][] designs = [.. family.Crowded(12).Take(PeakDesigns * 2 / 3), .. family.Corners(13).Take(PeakDesigns / 3)];
        var peaks = new Peaks[]?[designs.Length];
        ComputePool.For(designs.Length, i =>
        {
            if (family.Build(designs[i]) is not { } design || affine.LayoutOf(design) is not { } layout) return;
            if (surrogate.Solve(layout, workspace).Stages is not [var solved]) return;
            var solution = new Solution(design, [solved.Field], 0);
            bool findsRanges = i % (PeakDesigns / RangeDesigns) == 0 || i < RangeDesigns;
            peaks[i] = [.. design.Outputs.Concat(findsRanges ? RangesOf(design) : []).Select(output => rows.PeaksOf(output, solution, layout))];
        });

        FieldOutput[] wanted = [.. rows.reference.Outputs, .. RangesOf(rows.reference)];
        QuickOutput[] all = [.. wanted.Select((output, o) => rows.RowsOf(output, [.. peaks.Where(found => found?.Length > o).Select(found => found![o])]))];
        int outputs = rows.reference.Outputs.Count;
        return model.Quick! with { Outputs = all[..outputs], Ranges = all[outputs..], Parts = affine.Reference.Forms[0].IsFree ? rows.Parts() : [] };
    }

    private static IEnumerable<FieldOutput> RangesOf(Design design) =>
        design.Physics[0].Components.Select(quantity => new FieldOutput("", Statistic.Range, quantity, design.Bounds));

    private static double[] Coordinates(Point point) => [point.X, point.Y, point.Z];

    /// <summary>In the coordinates of the reference design.</summary>
    private Peaks PeaksOf(FieldOutput output, Solution solution, Layout layout)
    {
        if (output.Statistic is Statistic.Mean or Statistic.Value) return new(null, null);
        PeakSearch.Sample[] samples = solution.SamplesOf(output);
        Point Find(int sign)
        {
            Point at = PeakSearch.Extreme(samples, sign).At;
            return new(affine.Reference.Map(0, at.X, layout), affine.Reference.Map(1, at.Y, layout), affine.Reference.Map(2, at.Z, layout));
        }

        return new(output.Statistic == Statistic.Min ? null : Find(1), output.Statistic == Statistic.Max ? null : Find(-1));
    }

    private QuickOutput RowsOf(FieldOutput output, Peaks[] peaks)
    {
        int component = QuantityField.ComponentOf(reference.Physics[0], output.Quantity)!.Value;
        if (output.Statistic == Statistic.Mean) return MeanOver(output.Region, component);
        Point[] highest = output.Statistic == Statistic.Value ? [output.Corner] : [.. peaks.Select(found => found.Highest).OfType<Point>().Distinct()];
        Point[] lowest = [.. peaks.Select(found => found.Lowest).OfType<Point>().Distinct()];
        double[] RowAt(Point point)
        {
            var grid = Grid.At(point, reference.SolidAt(point)?.Box ?? reference.Bounds);
            return Array.ConvertAll(basis, vector => new LayeredField(space, vector, 0).On(grid, new Operand(component))[0]);
        }

        return new([.. highest.Select(RowAt)], [.. lowest.Select(RowAt)], [], [], []) { Places = [.. highest.Concat(lowest).Select(Coordinates)] };
    }

    private QuickOutput MeanOver(Box region, int component)
    {
        List<IGrouping<Sequence<int>, Box>> zoned = ByZones(region);
        double[] IntegralsOver(IEnumerable<Box> boxes)
        {
            double[] volumes = space.NewVector();
            foreach (Box box in boxes) space.AddIntegrals(volumes, box, 1, component);
            return Project(volumes);
        }

        return new([], [], [.. zoned.Select(IntegralsOver)], [.. zoned.Select(boxes => boxes.Sum(box => box.Measure))], [.. zoned.Select(boxes => boxes.Key.Items)])
        {
            Places = [.. zoned.Select(boxes => Coordinates(Inertia.Of([.. boxes]).Centroid))],
        };
    }

    private QuickPart[] Parts() => [.. ByZones(reference.Bounds).SelectMany(boxes => boxes).Select(box =>
    {
        double[] volumes = (space with { Components = 1 }).NewVector();
        (space with { Components = 1 }).AddIntegrals(volumes, box, 1);
        var nodes = Grid.Of(box, axis => space[axis].Nodes);
        double[] MomentsOf(int component, int? axis)
        {
            double[] weights = space.NewVector();
            for (int n = 0; n < space.Size; n++)
            {
                double arm = axis is { } along ? nodes[along][nodes.IndexAlong(along, n)] - box[along].Centre : 1;
                weights[component * space.Size + n] = arm * volumes[n];
            }

            return Project(weights);
        }

        double[][] moments = [.. from component in Enumerable.Range(0, 3) from axis in (int?[])[null, 0, 1, 2] select MomentsOf(component, axis)];
        return new QuickPart([box.X.Lo, box.Y.Lo, box.Z.Lo], [box.X.Hi, box.Y.Hi, box.Z.Hi], moments);
    })];

    /// <summary>The body within a region, cut at the zones, by the three zones that stretch each box.</summary>
    private List<IGrouping<Sequence<int>, Box>> ByZones(Box region) =>
    [
        .. reference.Outline.Select(box => box.Within(region)).OfType<Box>()
            .SelectMany(box => affine.PiecesOf(default, affine.Reference.RanksOf(box)))
            .GroupBy(piece => new Sequence<int>(piece.Stretches.Select(stretch => stretch.Zone)), piece => affine.Reference.BoxOf(piece.Ranks)),
    ];

    private double[] Project(double[] weights) => Array.ConvertAll(basis, vector => Elementwise.Dot(vector, weights));

    private sealed record Peaks(Point? Highest, Point? Lowest);
}
