using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Layered;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Solver.Surrogates;

/// <summary>A field of the layered basis as plain numbers, without its offset.</summary>
internal sealed record PlainField(double[][] Edges, int[][] Degrees, double[]? Weights)
{
    public static PlainField Of(TensorSpace space, double[]? weights) =>
        new([space.X.Edges, space.Y.Edges, space.Z.Edges], [space.X.Degrees, space.Y.Degrees, space.Z.Degrees], weights);

    public TensorSpace SpaceIn(int components, Workspace workspace)
    {
        AxisSpace Along(int axis) => AxisSpace.Of(Edges[axis], Degrees[axis], workspace);
        return new(Along(0), Along(1), Along(2), components);
    }
}

/// <summary>A design to solve for a surrogate's sake.</summary>
internal sealed record SnapshotRequest(double[] Values, double Tolerance)
{
    /// <summary>Solve on exactly these spaces, starting from their weights, with the tolerance for the iteration and no estimate.</summary>
    public PlainField[]? Spaces { get; init; }

    /// <summary>Otherwise solve as any design is, from this resolution.</summary>
    public Resolution Start { get; init; } = new([]);

    public double[][]? Cuts { get; init; }

    public bool Refines { get; init; }
}

/// <summary>The fields of a solved design, one for each physics, or the reason that it failed.</summary>
internal sealed record Snapshot(double[] Values, PlainField[] Fields, string? Failure = null)
{
    public double Estimate { get; init; }

    public Resolution Resolution { get; init; } = new([]);

    /// <summary>Those taken from fields.</summary>
    public double[] Outputs { get; init; } = [];

    public static Snapshot Solve(DesignFamily family, SnapshotRequest request, Workspace workspace)
    {
        try
        {
            Design design = (family.Build(request.Values) ?? throw new SolveException("it is not a valid design.")) with { Cuts = request.Cuts };
            if (request.Spaces is { } spaces) return new(request.Values, OnSpaces(design, spaces, request.Tolerance, workspace));
            LayeredSolve solve = new LayeredSolve(design, request.Start, request.Tolerance, workspace).RefinedUntil(_ => request.Refines ? request.Tolerance : double.PositiveInfinity);
            var solution = new Solution(design, [.. solve.Stages.Select(stage => stage.Field)], solve.Features);
            return new(request.Values, [.. solve.Stages.Select(stage => PlainField.Of(stage.Gap.Solved.Space, stage.Gap.Solved.Weights))])
            {
                Estimate = solve.Estimate,
                Resolution = solve.Resolution,
                Outputs = [.. design.Outputs.Select(solution.Measure)],
            };
        }
        catch (SolveException error)
        {
            return new(request.Values, [], error.Message);
        }
    }

    private static PlainField[] OnSpaces(Design design, PlainField[] spaces, double tolerance, Workspace workspace)
    {
        IField? previous = null;
        return [.. design.Physics.Zip(spaces, (physics, start) =>
        {
            WeakForm form = physics.FormOf(design, previous);
            TensorSpace space = start.SpaceIn(form.Components, workspace);
            var system = LayeredSystem.For(space, form, workspace);
            double[] weights = new Layered.Meshes.Skeleton(form).ErrorWeights.At(space, system.InBody, design.Probes);
            LayeredField field = system.Solve(form, start.Weights?.ToArray(), new(weights, tolerance));
            previous = field;
            return start with { Weights = field.Weights };
        })];
    }
}
