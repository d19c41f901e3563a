using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Surrogates.Reduced;

/// <summary>Prepares a <see cref="QuickModel"/>. Building a design costs a hundred times its reduced solve, so polynomials stand in for that.</summary>
internal static class QuickCompiler
{
    private const int FittedDesigns = 384;
    private const int TestedDesigns = 128;
    private const int MostTerms = 96;
    private const double Exact = 1e-6;
    private const int PeakDesigns = 96;

    /// <summary>The coefficients alone. Null unless they match, to a millionth, those of designs that the fit did not see.</summary>
    public static QuickModel? FitCoefficients(DesignFamily family, AffineForm affine)
    {
        if (!affine.Reference.PinsProbes || affine.Reference.Forms is not [{ Components: 1 }] || affine.Loads.Length == 0) return null;
        double[][] designs = [.. family.Crowded(10).Take(FittedDesigns + TestedDesigns - 32), .. family.Corners(11).Take(32)];
        double[]?[] exact = new double[designs.Length][];
        bool isAffine = true;
        ComputePool.For(designs.Length, i =>
        {
            if (!isAffine || family.Build(designs[i]) is not { } design || affine.LayoutOf(design) is not { } layout || affine.Defeat(layout) is not null) return;
            WeakForm form = layout.Forms[0];
            if (form.IsIndefinite || !affine.HasAffineLoads(layout) || form.Fixed.Any(patch => patch.Value != form.Offset) || design.Settings != affine.Reference.Design.Settings) isAffine = false;
            exact[i] =
            [
                form.Offset,
                .. affine.Zones.Select(zone => affine.Stretch(layout, zone)),
                .. affine.Stiffness[0].Select(group => affine.SizeRatio(layout, group[0].Slot)),
                .. affine.Loads.Select(group => affine.Ratio(layout, group[0])),
            ];
        });
        int[] fitted = [.. Enumerable.Range(0, FittedDesigns).Where(i => exact[i] is not null)];
        if (!isAffine || fitted.Length < 32) return null;

        double[][] columns = Transposed(fitted.Select(i => designs[i]));
        OrthonormalPolynomials[] variables = [.. columns.Select(column => OrthonormalPolynomials.Under(column, [.. column.Select(_ => 1.0)]))];
        double[][][] tables = [.. variables.Select((variable, d) => variable.At(columns[d], variable.A.Length))];
        double[][] targets = Transposed(fitted.Select(i => exact[i]!));
        var model = new QuickModel(variables, [.. targets.Select(y => SparsePolynomial.Fit(tables, y, MostTerms, 1e-3 * Exact * y.Average(Math.Abs)).Fit)], [], []);
        double[][] predicted = QuickSolver.Evaluate(model, Transposed(designs));
        bool IsRight(int i) => exact[i] is { } values
            ? values.Index().All(p => Math.Abs(predicted[p.Index][i] - p.Item) <= Exact * Math.Max(Math.Abs(p.Item), 1))
            : !QuickSolver.IsInOrder(predicted, i, affine);
        return Enumerable.Range(0, designs.Length).All(IsRight) ? model : null;
    }

    /// <summary>The loads of each group, in full.</summary>
    public static double[][] LoadsOf(AffineForm affine, TensorSpace space, Workspace workspace) =>
        [.. affine.Loads.Select(group => LayeredLoads.Integrate(space, affine.LoadsOf(group), workspace))];

    /// <summary>Rows for the outputs. A peak is sought where it lay in a spread of designs, each place found exactly.</summary>
    public static QuickOutput[] OutputsOf(ReducedModel model, AffineForm affine, DesignFamily family, Workspace workspace)
    {
        ReducedStage stage = model.Stages[0];
        Design reference = affine.Reference.Design;
        TensorSpace space = stage.Space.SpaceIn(1, workspace);
        Solution OnReference(double[] weights) => new(reference, [new LayeredField(space, weights, 0, workspace.Device)], 0);
        Solution[] basis = [.. stage.Basis.Select(OnReference)];

        double[][] amounts = new QuickSolver(model, affine).Coordinates(Transposed(family.Crowded(12).Take(PeakDesigns * 2 / 3).Concat(family.Corners(13).Take(PeakDesigns / 3))), workspace.Device);
        var peaks = new (Point High, Point Low)[amounts.Length][];
        ComputePool.For(amounts.Length, i =>
        {
            double[] weights = space.NewVector();
            for (int j = 0; j < basis.Length; j++) Elementwise.AddScaled(weights, amounts[i][j], stage.Basis[j]);
            peaks[i] = [.. reference.Outputs.Select(output =>
            {
                if (output.Statistic is Statistic.Mean or Statistic.Value) return default;
                PeakSearch.Sample[] samples = OnReference(weights).SamplesOf(output);
                return (output.Statistic == Statistic.Min ? default : PeakSearch.Extreme(samples, 1).At, output.Statistic == Statistic.Max ? default : PeakSearch.Extreme(samples, -1).At);
            })];
        });

        return [.. reference.Outputs.Select((output, o) =>
        {
            double[][] Rows(IEnumerable<Point> points) => [.. points.Distinct().Select(point => Array.ConvertAll(basis, vector => vector.At(output.Quantity, point)))];
            if (output.Statistic == Statistic.Value) return new QuickOutput(Rows([new(output.Region.X.Lo, output.Region.Y.Lo, output.Region.Z.Lo)]), [], [], [], []);
            if (output.Statistic != Statistic.Mean)
            {
                return new(
                    output.Statistic == Statistic.Min ? [] : Rows(peaks.Select(found => found[o].High)), output.Statistic == Statistic.Max ? [] : Rows(peaks.Select(found => found[o].Low)), [], [], []);
            }

            var zoned = reference.Solids.Select(solid => solid.Box.Within(output.Region)).OfType<Box>().SelectMany(box => affine.PiecesOf(default, affine.Reference.RanksOf(box)))
                .GroupBy(piece => new Sequence<int>(piece.Stretches.Select(stretch => stretch.Zone)), piece => affine.Reference.BoxOf(piece.Ranks)).ToList();
            double[] Integrals(IEnumerable<Box> boxes) =>
                LayeredLoads.Integrate(space, boxes.Select(box => new Load(box, 1)), workspace) is var ones ? Array.ConvertAll(stage.Basis, vector => Elementwise.Dot(vector, ones)) : [];
            return new([], [], [.. zoned.Select(Integrals)], [.. zoned.Select(boxes => boxes.Sum(box => box.Measure))], [.. zoned.Select(boxes => boxes.Key.Items)]);
        })];
    }

    public static double[][] Transposed(IEnumerable<double[]> rows) =>
        rows.ToList() is var all ? [.. Enumerable.Range(0, all[0].Length).Select(d => all.Select(row => row[d]).ToArray())] : [];
}
