using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Meshes;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered;

/// <summary>
/// One physics solved twice: on a mesh, and on that mesh enriched in every interval of every axis. The richer field is the answer.
/// If enrichment shrinks the error by a factor ρ, the answer is off by ρ/(1 − ρ) of the gap between the two.
/// </summary>
internal sealed class Stage
{
    static double Env(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s) : d;
    public static readonly double ErrorPerGap = Env("EG", 0.75);

    private const long MaxUnknowns = 6_000_000;

    // What the iteration may leave, as a share of the tolerance.
    private static readonly double IterationShare = Env("IS", 0.15);

    private readonly Workspace workspace;
    private readonly TensorSpace coarseSpace;
    private readonly LayeredSystem system;
    private readonly HotSpots finder;
    private readonly List<HotSpot> spots;
    private readonly double[] measured;
    private readonly double[] scales;
    private readonly IField change;
    private readonly double gap;
    private readonly Accuracy accuracy;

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

        (coarseSpace, TensorSpace space) = (Mesh.SpaceIn(workspace), richer.SpaceIn(workspace));
        WeakForm coarseForm = previous is null ? Form : physics.FormOf(design, previous.Coarse);
        var coarseSystem = LayeredSystem.For(coarseSpace, Form, workspace);
        var first = new Accuracy(Mesh.Skeleton.Collars.MeasuredNodes(coarseSpace, coarseSystem.InBody, Form, design.Probes), IterationShare * tolerance);
        Coarse = coarseSystem.Solve(coarseForm, null, first);
        system = LayeredSystem.For(space, Form, workspace);
        measured = Mesh.Skeleton.Collars.MeasuredNodes(space, system.InBody, Form, design.Probes);
        accuracy = first with { Measured = measured };
        double[] difference = Prolong(Coarse, space);
        Solved = system.Solve(Form, [.. difference], accuracy);
        Field = physics.Normalise(design, Solved);

        Elementwise.ScaleAndAdd(difference, -1, Solved.Weights);
        Nodes = new(space.X.Nodes, space.Y.Nodes, space.Z.Nodes, Form.Bounds);
        (double Low, double High)[] ranges = [.. Enumerable.Range(0, Form.Components).Select(c => RangeOf(Field.On(Nodes, new(c))))];

        // A field that is flat to a thousandth has no range worth measuring against.
        double floor = Math.Max(1e-3 * ranges.Max(range => Math.Max(Math.Abs(range.Low - Form.Offset), Math.Abs(range.High - Form.Offset))), 1e-9 * Math.Abs(Form.Offset));
        scales = [.. ranges.Select(range => Math.Max(Math.Max(physics.ErrorScale(Form, range.Low, range.High), floor), 1e-300))];
        change = physics.Normalise(design, new LayeredField(space, difference, 0, workspace.Device));
        gap = LargestShare(c => change.On(Nodes, new(c)));
        finder = new HotSpots(Form, Mesh.Skeleton, space);
        spots = finder.Unresolved();
        Estimate = ErrorPerGap * gap + Unseen;
        if (Environment.GetEnvironmentVariable("DBG") != null) { Console.Write($"  gap {gap * 100:F3} unseen {Unseen * 100:F3}"); for (int c = 0; c < Form.Components; c++) { var v = change.On(Nodes, new(c)).Select((x, n) => Math.Abs(x) * measured[n] / scales[c]).ToArray(); var pt = Nodes.PointAt(Array.IndexOf(v, v.Max())); var so = v.Where((_, n) => measured[n] != 0).Order().ToArray(); Console.Write($" [{v.Max() * 100:F2} at {pt.X * 1e3:F2},{pt.Y * 1e3:F2},{pt.Z * 1e3:F3} p99 {so[(int)(so.Length * 0.99)] * 100:F2} p50 {so[so.Length / 2] * 100:F2}]"); } Console.WriteLine(); }
    }

    public WeakForm Form { get; }

    public Mesh Mesh { get; }

    public LayeredField Coarse { get; }

    /// <summary>The answer, before the physics has normalised it.</summary>
    public LayeredField Solved { get; }

    public IField Field { get; }

    public int Features => system.Features;

    /// <summary>The largest error anywhere, as a share of the field's scale.</summary>
    public double Estimate { get; }

    /// <summary>A point for each feature.</summary>
    private Grid Nodes { get; }

    private double Unseen => spots.Count == 0 ? 0 : spots.Max(spot => spot.Rise) / scales[0];

    /// <summary>The next mesh to try for an error below a goal.</summary>
    public Mesh Refined(double goal)
    {
        bool gapMatters = Unseen < 0.3 * goal || ErrorPerGap * gap > 3 * Unseen;
        Mesh mesh = gapMatters ? Refinement.Enrich(Mesh, coarseSpace, Solved, Influence(goal), system, measured, scales, gap, goal, workspace.Device) : Mesh;
        return Refinement.Resolve(mesh, spots.Where(spot => spot.Rise / scales[0] > Math.Max(0.3 * goal, 0.2 * Unseen)), finder);
    }

    /// <summary>The largest difference from another field of the same physics, on the scale of the estimate.</summary>
    public double DistanceTo(IField other) => LargestShare(c =>
    {
        double[] values = other.On(Nodes, new(c));
        Elementwise.AddScaled(values, -1, Field.On(Nodes, new(c)));
        return values;
    });

    public string? ResonanceWarning() => Resonance.Warning(Form, Solved, other => system.Solve(other, null, accuracy));

    /// <summary>
    /// The adjoint field: the response to a load at each node where the gap is too wide, which is also how much a residual anywhere
    /// is felt at those nodes. Warpage would need its factor a second time, so there the field itself stands in.
    /// </summary>
    private double[] Influence(double goal)
    {
        if (Form.Components > 1) return Solved.Weights;
        TensorSpace space = Solved.Space;
        double[] excess = change.On(Nodes), load = space.NewVector();
        double allowed = Math.Min(goal / ErrorPerGap, 0.8 * gap) * scales[0] * Env("AL", 0.9);
        for (int n = 0; n < excess.Length; n++) excess[n] = Math.CopySign(Math.Max(0, Math.Abs(excess[n]) * measured[n] - allowed), excess[n]) / scales[0];
        space.Spread(excess, 1, 0, [.. Enumerable.Range(0, 3).Select(axis => space[axis].Tabulate(Nodes[axis], space[axis].Span, slope: false))], load, workspace.Device);
        return system.Solve(load, space.NewVector(), accuracy with { Tolerance = 0.3 });
    }

    private double LargestShare(Func<int, double[]> valuesOf) => scales.Select((scale, c) =>
    {
        double[] values = valuesOf(c);
        Elementwise.Multiply(values, values, measured);
        return Elementwise.LargestSize(values) / scale;
    }).Max();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Low, double High) RangeOf(double[] atNodes)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int n = 0; n < atNodes.Length; n++)
        {
            if (measured[n] != 0) (low, high) = (double.MinNative(low, atNodes[n]), double.MaxNative(high, atNodes[n]));
        }

        return (low, high);
    }

    private double[] Prolong(LayeredField coarse, TensorSpace space)
    {
        AxisTable[] tables = [.. Enumerable.Range(0, 3).Select(axis => workspace.Vectors.Get(
            (coarse.Space[axis], space[axis]), 8L * space[axis].Count * space[axis].Count, () => Refinement.Transfer(coarse.Space[axis], space[axis], workspace.Device)))];
        double[] weights = space.NewVector();
        for (int c = 0; c < space.Components; c++) coarse.Space.Evaluate(coarse.Weights, c, tables, workspace.Device).CopyTo(weights, c * space.Size);
        return weights;
    }
}
