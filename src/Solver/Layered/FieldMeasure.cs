using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered;

/// <summary>The scale of the tolerance for one field: what a difference is measured against, and at which nodes.</summary>
internal sealed class FieldMeasure
{
    private readonly IField field;
    private readonly double[] weights;

    /// <param name="weights">How much an error counts at each node of the space.</param>
    public FieldMeasure(IPhysics physics, WeakForm form, IField field, TensorSpace space, double[] weights)
    {
        (this.field, this.weights, Nodes) = (field, weights, new(space.X.Nodes, space.Y.Nodes, space.Z.Nodes, form.Bounds));
        (double Low, double High)[] ranges = [.. Enumerable.Range(0, form.Components).Select(c => RangeOf(field.On(Nodes, new(c))))];

        // A component that is flat to a thousandth of the field has no range worth measuring against.
        double size = ranges.Max(range => Math.Max(Math.Abs(range.Low - form.Offset), Math.Abs(range.High - form.Offset)));
        double floor = Math.Max(Math.Max(1e-3 * size, 1e-9 * Math.Abs(form.Offset)), 1e-300);
        Scales = [.. ranges.Select(range => Math.Max(physics.ErrorScale(form, range.Low, range.High), floor))];
    }

    public Grid Nodes { get; }

    /// <summary>For each component.</summary>
    public double[] Scales { get; }

    /// <summary>The largest weighted value of a difference.</summary>
    public double WeightedSize(IField difference) => LargestShare(c => difference.On(Nodes, new(c)), weights);

    /// <summary>The largest difference from another field of the same physics, wherever an error counts at all.</summary>
    public double DistanceTo(IField other) => LargestShare(
        c =>
        {
            double[] values = other.On(Nodes, new(c));
            Elementwise.AddScaled(values, -1, field.On(Nodes, new(c)));
            return values;
        },
        Array.ConvertAll(weights, weight => weight > 0 ? 1.0 : 0));

    private double LargestShare(Func<int, double[]> valuesOf, double[] factors) => Scales.Select((scale, c) =>
    {
        double[] values = valuesOf(c);
        Elementwise.Multiply(values, values, factors);
        return Elementwise.LargestSize(values) / scale;
    }).Max();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Low, double High) RangeOf(double[] atNodes)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int n = 0; n < atNodes.Length; n++)
        {
            if (weights[n] != 0) (low, high) = (double.MinNative(low, atNodes[n]), double.MaxNative(high, atNodes[n]));
        }

        return (low, high);
    }
}
