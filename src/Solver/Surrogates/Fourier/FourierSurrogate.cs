using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.RandomBasis;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Surrogates.Fourier;

/// <summary>A Fourier surrogate as it is saved. Its features follow from the study's seed and these numbers.</summary>
/// <param name="ParameterFrequency">The highest along a parameter, in radians for half its range.</param>
/// <param name="Weights">For each physics.</param>
/// <param name="Error">The estimate of every design: there is no residual to tell one from another.</param>
internal sealed record FourierModel(double OmegaMax, double ParameterFrequency, double[][] Weights, double Error);

/// <summary>The paper's Case IV: the parameters are further inputs of the features, so for one design they only shift each feature's phase.</summary>
internal sealed class FourierSurrogate(FourierModel model, DesignFamily family) : ISurrogate
{
    public (Solution? Solution, string? Defeat) Predict(double[] values, Design design, Workspace workspace)
    {
        var fields = new List<IField>();
        foreach (var (physics, weights) in design.Physics.Zip(model.Weights))
        {
            WeightSolver solver = SolverFor(values, physics.FormOf(design, null), workspace);
            if (!solver.HasEnvelopeOf(SolverFor(values, physics.FormOf(family.Default, null), workspace))) return (null, "its fixed faces are not those of the default design.");
            fields.Add(physics.Normalise(design, solver.FieldOf(weights)));
        }

        return (new(design, fields, family.Default.Settings.Features) { OmegaMax = model.OmegaMax, ErrorEstimate = model.Error }, null);
    }

    public QuickOutputs? PredictQuickly(double[][] values, Workspace workspace) => null;

    /// <summary>The network's features at one design. Coordinates are normalised to that design's own bounds.</summary>
    public WeightSolver SolverFor(double[] values, WeakForm form, Workspace workspace) => new(
        form, family.Default.Settings, model.OmegaMax, workspace, new(family.Default.Solids.Count, family.Default.Bounds, new(values.Zip(family.Dimensions, (v, d) => model.ParameterFrequency * d.Normalised(v)))));
}
