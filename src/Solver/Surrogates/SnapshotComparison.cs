using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Layered;
using VmlfnSweep.Solver.Layered.Meshes;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Surrogates;

/// <summary>How far a prediction is from a snapshot of the same design, on the scale of the tolerance.</summary>
/// <param name="Fields">For each physics.</param>
/// <param name="Outputs">The worst of the outputs, each against its field's scale. Stress has no such scale and is left out.</param>
internal sealed record SnapshotComparison(double[] Fields, double Outputs)
{
    // A shortfall this small is no news: it comes with a surrogate that is exact.
    private const double Rounding = 1e-8;

    public static SnapshotComparison Of(Snapshot truth, Solution predicted, double[] outputs, Workspace workspace)
    {
        Design design = predicted.Design;
        var scales = new Dictionary<Quantity, double>();
        double[] fields = [.. design.Physics.Select((physics, s) =>
        {
            WeakForm form = physics.FormOf(design, null);
            TensorSpace space = truth.Fields[s].SpaceIn(form.Components, workspace);
            IField field = physics.Normalise(design, new LayeredField(space, truth.Fields[s].Weights!, form.Offset, workspace.Device));
            var measure = new FieldMeasure(physics, form, field, space, new Skeleton(form).ErrorWeights.At(space, space.Touching(form.Body), design.Probes));
            foreach (var (quantity, scale) in physics.Components.Zip(measure.Scales)) scales[quantity] = form.Components > 1 ? scale / design.LengthUnit : scale;
            return measure.DistanceTo(predicted.Fields[s]);
        })];
        return new(fields, design.Outputs.Zip(outputs, truth.Outputs).Where(output => scales.ContainsKey(output.First.Quantity))
            .Select(output => Math.Abs(output.Second - output.Third) / scales[output.First.Quantity]).DefaultIfEmpty().Max());
    }

    /// <summary>Holds a surrogate against direct solves.</summary>
    /// <returns>Also how much its estimates must be raised to cover every one of them.</returns>
    public static (SurrogateCheck Check, double Shortfall) Check(ISurrogate surrogate, DesignFamily family, IReadOnlyList<Snapshot> direct, Workspace workspace)
    {
        var results = new (double Field, double Output, double Shortfall)?[direct.Count];
        ComputePool.For(direct.Count, i =>
        {
            Snapshot truth = direct[i];
            if (truth.Failure is not null || surrogate.Predict(truth.Values, family.Build(truth.Values)!, workspace).Solution is not { } solution) return;

            // A sweep reports the quick outputs where there are any, so those are the ones held to account. A range has two ends to be off at.
            double[] outputs = surrogate.PredictQuickly([.. truth.Values.Select(value => new[] { value })], workspace) is { Estimates: [>= 0] } quick
                ? [.. quick.Outputs.Select(column => column[0])]
                : [.. solution.Design.Outputs.Select(solution.Measure)];
            var (fields, output) = Of(truth, solution, outputs, workspace);
            results[i] = (fields.Max(), output, Math.Max(fields.Max(), output / 2) - solution.ErrorEstimate!.Value - truth.Estimate);
        });
        var found = results.OfType<(double Field, double Output, double Shortfall)>().ToList();
        var worst = found.DefaultIfEmpty().ToList();
        return (new(0, found.Count, found.Count(result => result.Shortfall <= Rounding), worst.Max(result => result.Field), worst.Max(result => result.Output), []),
            Math.Max(0, worst.Max(result => result.Shortfall)));
    }
}
