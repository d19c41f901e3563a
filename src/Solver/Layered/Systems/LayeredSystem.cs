using System.Diagnostics;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>K on one space, and the choice of how to solve with it. The choice rests on counts, never on timings or on what is cached.</summary>
internal sealed class LayeredSystem
{
    private const int QuickIterations = 100;
    private const int MaxIterations = 5000;
    private const long MaxFactorBytes = 4L << 30;
    private const int MaxFactorUnknowns = 2_000_000;

    // A thermal design stays small in memory, so it is factorised only if that is cheap.
    private const long MaxScalarFactorBytes = 64L << 20;
    private const int MaxScalarFactorUnknowns = 60_000;

    private readonly TensorSpace space;
    private readonly WeakForm form;
    private readonly Workspace workspace;
    private readonly object key;
    private readonly double[] free;
    private readonly Lazy<StackPreconditioner> preconditioner;
    private readonly Lazy<Dissection> dissection;

    private LayeredSystem(TensorSpace space, WeakForm form, object key, Workspace workspace)
    {
        using Activity? span = Telemetry.Step("assembly");
        (this.space, this.form, this.key, this.workspace) = (space, form with { Loads = [] }, key, workspace);
        InBody = space.Touching(form.Body);
        Features = InBody.AsSpan(0, space.Size).Count(1.0);
        free = form.Fixed.Count == 0 && !form.IsFree ? InBody : [.. InBody];
        foreach (Model.Patch patch in form.Fixed) space.Fill(free, patch.Region, 0);
        if (form.IsFree) Pin(form.Body.MaxBy(box => box.Measure));
        Stiffness = new(space, form.Stiffness, workspace);
        preconditioner = new(() =>
        {
            using Activity? factorising = Telemetry.Step("factorisation");
            return new(space, this.form, free, workspace);
        });
        dissection = new(() => Dissection.Of(space, this.form.Body, free));
    }

    public KroneckerOperator Stiffness { get; }

    /// <summary>1 for each feature that touches the body, and 0 for those wholly in empty space.</summary>
    public double[] InBody { get; }

    public int Features { get; }

    private long FactorBytes => dissection.Value.Entries * sizeof(double);

    public static LayeredSystem For(TensorSpace space, WeakForm form, Workspace workspace)
    {
        object key = (space, new Sequence<Term>(form.Stiffness), new Sequence<Box>(form.Fixed.Select(patch => patch.Region)));
        return workspace.Systems.Get(key, 80L * space.Length, () => new LayeredSystem(space, form, key, workspace));
    }

    /// <summary>Solves with the loads and fixed values of a form that has this stiffness.</summary>
    /// <param name="guess">Weights to start from, which are overwritten.</param>
    public LayeredField Solve(WeakForm problem, double[]? guess, Accuracy accuracy)
    {
        double[] x = space.Components == 1 ? guess ?? space.NewVector() : space.NewVector();
        Elementwise.Multiply(x, x, free);
        if (problem.Fixed.Count > 0) Elementwise.AddScaled(x, 1, LayeredLoads.FixedWeights(space, problem, workspace));
        return new(space, Solve(LayeredLoads.Integrate(space, problem.Loads, workspace), x, accuracy), problem.Offset, workspace.Device);
    }

    /// <summary>The response to forces at the nodes, given by component. On a free body they are first balanced, in place.</summary>
    public double[] ResponseTo(double[][] forces, Accuracy accuracy)
    {
        var nodes = Grid.Of(form.Bounds, axis => space[axis].Nodes);
        if (form.IsFree) Meshes.NodalBalance.Apply(forces, nodes, InBody);
        AxisTable[] tables = [.. Enumerable.Range(0, 3).Select(axis => space[axis].Tabulate(nodes[axis], space[axis].Span, slope: false))];
        double[] load = space.NewVector();
        for (int c = 0; c < forces.Length; c++) space.Spread(forces[c], 1, c, tables, load, workspace.Device);
        return Solve(load, space.NewVector(), accuracy);
    }

    /// <summary>Solves for the free weights of x, in place.</summary>
    public double[] Solve(double[] load, double[] x, Accuracy accuracy)
    {
        double[] Residual()
        {
            double[] residual = space.NewVector();
            if (x.AsSpan().ContainsAnyExcept(0.0)) Stiffness.Apply(x, residual);
            Elementwise.ScaleAndAdd(residual, -1, load);
            Elementwise.Multiply(residual, residual, free);
            return residual;
        }

        bool Iterate(int most)
        {
            using var krylov = new Krylov(workspace.Device, space.Length, Multiply, preconditioner.Value.Apply);
            using Activity? span = Telemetry.Step("iteration");
            return form.IsIndefinite ? krylov.MinimumResidual(x, Residual(), 1e-8, most) : krylov.ConjugateGradients(x, Residual(), accuracy, most);
        }

        bool mayFactorise = !form.IsIndefinite && Features <= MaxScalarFactorUnknowns && form.Stiffness.All(term => term.Coefficient.Shape is null);
        if (space.Components > 1 || !Iterate(mayFactorise ? QuickIterations : MaxIterations))
        {
            if (space.Components > 1 || (mayFactorise && FactorBytes <= MaxScalarFactorBytes)) Elementwise.AddScaled(x, 1, SolveDirectly(Residual()));
            else if (!mayFactorise || !Iterate(MaxIterations)) throw new SolveException("the iteration does not converge. Look for a resonance, or for properties that differ by many orders of magnitude.");
        }

        return double.IsFinite(Elementwise.Dot(x, x)) ? x : throw new SolveException("the solution overflows. Check the loads and their units.");
    }

    /// <summary>Refuses, before any work, a system that has to be factorised and is too large for that.</summary>
    public void CheckSize()
    {
        if (space.Components == 1 || (space.Length <= MaxFactorUnknowns && FactorBytes <= MaxFactorBytes)) return;
        throw new SolveException($"the warpage needs more than the limit of {MaxFactorBytes >> 30} GB for its factor. Align the edges of the blocks, or average fine patterns.");
    }

    /// <summary>Runs work that may solve several times. A sparse factor, too large to keep for long, is held meanwhile.</summary>
    public T While<T>(Func<T> work) => space.Components > 1 ? WithFactor(_ => work()) : work();

    private void Multiply(DeviceSpan u, DeviceSpan result)
    {
        Stiffness.ApplyResident(u, result);
        if (free != InBody) workspace.Device.Tensors.Multiply(result[..space.Length], result, workspace.Device.Constant(free));
    }

    private double[] SolveDirectly(double[] residual) => WithFactor(cholesky =>
    {
        cholesky.Solve(residual);
        return residual;
    });

    private T WithFactor<T>(Func<IFactorisation, T> use) => workspace.SparseFactors.Use(key, FactorBytes, Factorise, use);

    private IFactorisation Factorise()
    {
        using Activity? span = Telemetry.Step("factorisation");
        return workspace.Device.FactoriseSparse(dissection.Value.MatrixOf(space, form), workspace.Buffers)
            ?? throw new SolveException("the stiffness matrix is singular to rounding. Look for an extremely thin or soft part, or parts that barely touch.");
    }

    /// <summary>Holds six displacements at three corners. They stop the rigid motions and, the loads being in balance, carry no force.</summary>
    private void Pin(Box box)
    {
        IndexRange[] block = space.FunctionsOn(box);
        for (int c = 0; c < 3; c++) free[space.IndexOf(block[0].First, block[1].First, block[2].First, c)] = 0;
        for (int c = 1; c < 3; c++) free[space.IndexOf(block[0].End - 1, block[1].First, block[2].First, c)] = 0;
        free[space.IndexOf(block[0].First, block[1].End - 1, block[2].First, 2)] = 0;
    }
}
