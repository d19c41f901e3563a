using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Fields;

/// <summary>The solved fields of one design, one for each physics. Displacements are reported in the study's unit of length.</summary>
internal sealed record Solution(Design Design, IReadOnlyList<IField> Fields, int Features)
{
    public double? OmegaMax { get; init; }

    /// <summary>The error that the design's <see cref="AccuracyGoal"/> names, on the scale of the tolerance.</summary>
    public double? ErrorEstimate { get; init; }

    /// <summary>The largest error anywhere in the body, on the same scale.</summary>
    public double? FieldErrorEstimate { get; init; }

    /// <summary>The design's outputs with their errors, in its order; null if the solver has not taken them.</summary>
    public IReadOnlyList<Measurement>? Measurements { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IEnumerable<Quantity> Quantities => Design.Physics.SelectMany(physics => physics.Components);

    public double[] On(Quantity quantity, Solid solid, Grid grid)
    {
        var (field, component) = FieldOf(quantity);
        if (quantity == Quantity.VonMises) return Thermoelasticity.VonMises(field, solid.Material, grid);
        double[] values = field.On(grid, new(component));
        if (quantity is Quantity.Ux or Quantity.Uy or Quantity.Uz)
        {
            for (int i = 0; i < values.Length; i++) values[i] /= Design.LengthUnit;
        }

        return values;
    }

    public double At(Quantity quantity, Point point)
    {
        Solid solid = Design.SolidAt(point) ?? throw new SolveException("a point lies outside the body.");
        return On(quantity, solid, Grid.At(point, solid.Box))[0];
    }

    public double Measure(FieldOutput output)
    {
        Box region = output.Region;
        if (output.Statistic == Statistic.Value) return At(output.Quantity, new(region.X.Lo, region.Y.Lo, region.Z.Lo));

        if (output.Statistic == Statistic.Mean)
        {
            var parts = PartsOf(output).ToList();
            return parts.Sum(part => FieldOf(output.Quantity).Field.Integrate([part.Box], part.Function)) / parts.Sum(part => part.Box.Measure);
        }

        PeakSearch.Sample[] samples = SamplesOf(output);
        double Extreme(int sign) => PeakSearch.Extreme(samples, sign).Value;
        return output.Statistic == Statistic.Max ? Extreme(1) : output.Statistic == Statistic.Min ? Extreme(-1) : Extreme(1) - Extreme(-1);
    }

    /// <summary>An output's field over each solid in its region.</summary>
    public PeakSearch.Sample[] SamplesOf(FieldOutput output) => [.. PartsOf(output).Select(part =>
    {
        Grid grid = FieldOf(output.Quantity).Field.SearchGrid(part.Box);
        return new PeakSearch.Sample(part.Function, grid, part.Function(grid));
    })];

    private IEnumerable<(Box Box, Func<Grid, double[]> Function)> PartsOf(FieldOutput output)
    {
        foreach (Solid solid in Design.Solids)
        {
            if (solid.Box.Within(output.Region) is { } box) yield return (box, grid => On(output.Quantity, solid, grid));
        }
    }

    private (IField Field, int Component) FieldOf(Quantity quantity)
    {
        foreach (var (physics, field) in Design.Physics.Zip(Fields))
        {
            int component = physics.Components.ToList().IndexOf(quantity == Quantity.VonMises ? Quantity.Ux : quantity);
            if (component >= 0) return (field, component);
        }

        throw new ArgumentOutOfRangeException(nameof(quantity), quantity, "No physics of this design gives it.");
    }
}
