using VmlfnSweep.Solver.Layered.Meshes;

namespace VmlfnSweep.Solver.Layered.Estimates;

/// <summary>What a tolerance judges of one physics. Errors are shares of the field's scale.</summary>
internal interface IErrorEstimate
{
    /// <summary>With the hot spots that neither level can see.</summary>
    double Error { get; }

    /// <summary>The part of it that the gap between the levels shows.</summary>
    double GapError { get; }

    /// <summary>What an error in each component is measured against.</summary>
    double[] Scales { get; }

    /// <summary>The most that a hot spot may add to the error.</summary>
    double ShareOf(HotSpot spot);

    /// <summary>Where the error is above a goal.</summary>
    Culprits Above(double goal);
}

/// <param name="Influence">
/// The adjoint field: the response to a load at each such place, which is also how much a residual anywhere is felt there.
/// </param>
/// <param name="Weights">The error for each unit of gap, at each node where it is watched.</param>
internal sealed record Culprits(double[] Influence, double[] Weights)
{
    // An adjoint only ranks intervals, by its finest detail, and that is what an iteration finds first. With 40 steps it ranked them alike.
    private const double Tolerance = 0.02;
    private const int Steps = 12;

    /// <param name="forces">At the nodes of the richer space.</param>
    public static Culprits LoadedBy(double[] forces, TwoLevels levels, double[] weights) =>
        new(levels.System.ResponsesTo([forces], _ => new(Tolerance) { EnoughSteps = Steps })[0], weights);
}
