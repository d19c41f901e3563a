using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Layered.Meshes;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered;

/// <summary>
/// One physics solved twice: on a mesh, and with a higher degree in every interval of every axis. The richer field is the answer.
/// Its error is estimated from the gap between the two, and from the rise of any hot spot that neither can see.
/// </summary>
internal sealed class Stage
{
    private const long MaxUnknowns = 6_000_000;

    // What an iteration may leave, as a share of the tolerance.
    private const double IterationShare = 0.1;

    // A hot spot earns its own cuts if its rise is this share of the goal.
    private const double SpotShare = 0.55;

    private readonly Workspace workspace;
    private readonly LayeredSystem system;
    private readonly Accuracy accuracy;
    private readonly HotSpots finder;
    private readonly List<HotSpot> spots;
    private readonly double[]? influence;
    private readonly double unseen;

    /// <param name="previous">The stage whose field loads this one. Its coarse field loads the coarse solve, so its error is carried along.</param>
    public Stage(Design design, IPhysics physics, Stage? previous, Func<WeakForm, Mesh> meshOf, double tolerance, Workspace workspace)
    {
        this.workspace = workspace;
        Form = physics.FormOf(design, previous?.Field);
        Mesh = meshOf(Form);
        Mesh richer = Mesh.Enriched();
        if (richer.Unknowns > MaxUnknowns)
        {
            throw new SolveException($"the stack needs {richer.Unknowns:N0} unknowns, and the limit is {MaxUnknowns:N0}. Align the edges of the blocks, or average fine patterns.");
        }

        var (coarseSpace, space) = (Mesh.SpaceIn(workspace), richer.SpaceIn(workspace));
        system = LayeredSystem.For(space, Form, workspace);
        system.CheckSize();
        var coarseSystem = LayeredSystem.For(coarseSpace, Form, workspace);
        var first = new Accuracy(Mesh.Skeleton.ErrorWeights.At(coarseSpace, coarseSystem.InBody, design.Probes), IterationShare * tolerance);
        Coarse = coarseSystem.Solve(previous is null ? Form : physics.FormOf(design, previous.Coarse), null, first);

        // Warpage finds its adjoint now, if it will need it, while its factor is at hand.
        accuracy = first with { Weights = Mesh.Skeleton.ErrorWeights.At(space, system.InBody, design.Probes) };
        (Gap, influence) = system.While(() =>
        {
            var gap = new Gap(design, physics, Form, system, Prolong(Coarse, space), accuracy, workspace.Device);
            return (gap, Form.Components > 1 && gap.Error > tolerance ? gap.Influence(tolerance) : null);
        });
        finder = new HotSpots(Form, Mesh.Skeleton, space);
        spots = finder.Unresolved();
        unseen = spots.Select(ShareOf).DefaultIfEmpty().Max();
    }

    public WeakForm Form { get; }

    public Mesh Mesh { get; }

    public LayeredField Coarse { get; }

    public Gap Gap { get; }

    public IField Field => Gap.Field;

    public int Features => system.Features;

    /// <summary>The largest error, as a share of the field's scale.</summary>
    public double Estimate => double.Hypot(Gap.Error, unseen);

    /// <summary>The next mesh to try for an error below a goal. While hot spots are unseen, the gap says little about where to refine.</summary>
    public Mesh Refined(double goal)
    {
        Mesh mesh = unseen < SpotShare * goal || Gap.Error > 3 * unseen
            ? new Refinement(Coarse.Space, Gap.Solved, system, accuracy.Weights, Gap.Measure.Scales, workspace.Device).Refine(Mesh, influence ?? Gap.Influence(goal), Gap.Error, goal)
            : Mesh;
        return finder.Resolve(mesh, spots.Where(spot => ShareOf(spot) >= Math.Max(SpotShare * goal, 0.2 * unseen)));
    }

    public IEnumerable<string> Warnings() => FormWarnings.Of(Form, Gap.Solved, other => system.Solve(other, null, accuracy), workspace);

    private double ShareOf(HotSpot spot) => spot.Rise / Gap.Measure.Scales[0];

    private double[] Prolong(LayeredField coarse, TensorSpace space)
    {
        AxisTable[] tables = [.. Enumerable.Range(0, 3).Select(axis => workspace.Vectors.Get(
            (coarse.Space[axis], space[axis]), 8L * space[axis].Count * space[axis].Count, () => space[axis].Transfer(coarse.Space[axis], workspace.Device)))];
        double[] weights = space.NewVector();
        for (int c = 0; c < space.Components; c++) coarse.Space.Evaluate(coarse.Weights, c, tables, workspace.Device).CopyTo(weights, c * space.Size);
        return weights;
    }
}
