using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered;

/// <summary>The solution on the richer of two spaces, how far it is from the coarser one's, and what that says about its error.</summary>
internal sealed class Gap
{
    // An edge that is not resolved misstates the resistance of the whole path, which shifts the field by its share of the energy.
    // That share falls slowly, so more of it is left than the gap shows.
    private const double ShiftPerEnergy = 1.1;

    private readonly LayeredSystem system;
    private readonly Accuracy accuracy;
    private readonly IField difference;
    private readonly double shift;

    /// <param name="coarse">The coarser solution, as weights of the richer space. They are overwritten.</param>
    public Gap(Design design, IPhysics physics, WeakForm form, LayeredSystem system, double[] coarse, Accuracy accuracy, IDevice device)
    {
        (this.system, this.accuracy) = (system, accuracy);
        Solved = system.Solve(form, [.. coarse], accuracy);
        Field = physics.Normalise(design, Solved);
        TensorSpace space = Solved.Space;
        Elementwise.ScaleAndAdd(coarse, -1, Solved.Weights);
        difference = physics.Normalise(design, new LayeredField(space, coarse, 0, device));
        Measure = new(physics, form, Field, space, accuracy.Weights);
        shift = form.Components > 1 || form.IsIndefinite || form.Clashes().Any() ? 0 : ShiftPerEnergy * Energy(coarse) / Math.Max(Energy(Solved.Weights), double.Epsilon);
        Error = Math.Max(Measure.WeightedSize(difference), shift);
    }

    /// <summary>The answer, before the physics has normalised it.</summary>
    public LayeredField Solved { get; }

    public IField Field { get; }

    public FieldMeasure Measure { get; }

    public double Error { get; }

    /// <summary>
    /// The adjoint field: the response to a load at each node whose error is above a goal, which is also how much a residual
    /// anywhere is felt at those nodes. For a shift of the whole field, that is the field itself.
    /// </summary>
    public double[] Influence(double goal)
    {
        if (shift == Error) return Solved.Weights;
        double allowed = 0.9 * Math.Min(goal, 0.8 * Error);
        double[][] excess = [.. Measure.Scales.Select((scale, c) =>
        {
            double[] values = difference.On(Measure.Nodes, new(c));
            for (int n = 0; n < values.Length; n++) values[n] = Math.CopySign(Math.Max(0, Math.Abs(values[n]) * accuracy.Weights[n] / scale - allowed), values[n]);
            return values;
        })];
        return system.ResponseTo(excess, accuracy with { Tolerance = 0.25 });
    }

    private double Energy(double[] weights)
    {
        double[] image = Solved.Space.NewVector();
        system.Stiffness.Apply(weights, image);
        return Elementwise.Dot(weights, image);
    }
}
