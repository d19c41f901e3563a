using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Shapes;

namespace VmlfnSweep.Solver.Model;

/// <summary>One point of a study with every number known, in SI units.</summary>
internal sealed record Design
{
    /// <summary>In the order of solving: each may be loaded by the field of the one before.</summary>
    public required IReadOnlyList<IPhysics> Physics { get; init; }

    /// <summary>Disjoint boxes that make up the body.</summary>
    public required IReadOnlyList<Solid> Solids { get; init; }

    public required SolverSettings Settings { get; init; }

    /// <summary>Metres in the study's unit of length, which displacements are reported in.</summary>
    public double LengthUnit { get; init; } = 1;

    /// <summary>Loads per volume on boxes, and per area on faces.</summary>
    public IReadOnlyList<Patch> Sources { get; init; } = [];

    public IReadOnlyList<Patch> FixedValues { get; init; } = [];

    public IReadOnlyList<CooledFace> CooledFaces { get; init; } = [];

    public double Wavenumber { get; init; }

    public Coefficient TemperatureChange { get; init; }

    public double StressFreeTemperature { get; init; }

    public IReadOnlyList<FieldOutput> Outputs { get; init; } = [];

    /// <summary>Points at which values will be asked for, and so must be accurate.</summary>
    public IReadOnlyList<Point> Probes { get; init; } = [];

    /// <summary>Further places along each axis at which the layered basis must be cut.</summary>
    public double[][]? Cuts { get; init; }

    public Box Bounds => Box.Around(Solids.Select(solid => solid.Box));

    /// <summary>Whether its physics gives a quantity. Stress comes with the displacements.</summary>
    public bool Gives(Quantity quantity) => Physics.Any(physics => physics.Components.Contains(quantity == Quantity.VonMises ? Quantity.Uz : quantity));

    /// <summary>The solid that holds a point, allowing for a coordinate typed to seven digits.</summary>
    public Solid? SolidAt(Point point)
    {
        Solid? exact = Solids.FirstOrDefault(solid => solid.Box.Contains(point));
        if (exact is not null) return exact;
        double slack = 1e-7 * Bounds.LongestSide;
        return Solids.FirstOrDefault(solid => solid.Box.Contains(point, slack));
    }
}

internal sealed record Solid(Box Box, Material Material);

internal sealed record Patch(Box Region, Coefficient Value);

/// <summary>The outward flux is Convection·(u − Ambient).</summary>
internal sealed record CooledFace(Box Face, double Convection, double Ambient);
