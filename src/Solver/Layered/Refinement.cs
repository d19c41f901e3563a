using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Layered.Meshes;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;

namespace VmlfnSweep.Solver.Layered;

/// <summary>Chooses the intervals to refine, from what the richer solution holds along each axis that the coarser space cannot.</summary>
/// <param name="coarse">The space of the mesh that is to be refined.</param>
/// <param name="weights">The error for each unit of gap, at each node.</param>
/// <param name="scales">What an error in each component is measured against.</param>
internal sealed class Refinement(TensorSpace coarse, LayeredField fine, LayeredSystem system, double[] weights, double[] scales, IDevice device)
{
    private const double MarkedShare = 0.4;
    private const double SizeWeight = 0.2;

    private readonly TensorSpace space = fine.Space;

    /// <summary>
    /// An interval's part in the error is a(surplus of the field, surplus of the influence) over it, the dual-weighted residual,
    /// plus some of the size of its surplus. Those with a large part are refined, and so are all that alone exceed the goal twice over.
    /// </summary>
    public Mesh Refine(Mesh mesh, double[] influence, double error, double goal)
    {
        (double Size, double Work)[][] parts = [.. Enumerable.Range(0, 3).Select(axis => PartsAlong(axis, influence))];
        double total = Math.Max(parts.Sum(along => along.Sum(part => part.Work)), double.Epsilon);
        double[][] indicators = [.. parts.Select(along => along.Select(part => SizeWeight * part.Size + error * (part.Work / total)).ToArray())];
        double threshold = Math.Min(MarkedShare * indicators.Max(along => along.Max()), 2 * goal);
        return mesh.Refined((axis, i) => indicators[axis][i] >= threshold);
    }

    private (double Size, double Work)[] PartsAlong(int axis, double[] influence)
    {
        AxisTable kept = space[axis].Transfer(coarse[axis], device).Times(coarse[axis].Transfer(space[axis], device), device);
        double[] surplus = Surplus(axis, kept, fine.Weights), image = space.NewVector();
        system.Stiffness.Apply(Surplus(axis, kept, influence), image);
        var (sizes, works) = ByFunction(axis, surplus, image);
        return [.. Enumerable.Range(0, coarse[axis].Degrees.Length).Select(i => space[axis].FunctionsOn(coarse[axis][i]))
            .Select(functions => (sizes[functions.First..functions.End].Max(), Math.Abs(works[functions.First..functions.End].Sum())))];
    }

    /// <summary>A vector less its interpolant in the coarse space along one axis. That is zero at the coarse edges.</summary>
    private double[] Surplus(int axis, AxisTable interpolant, double[] vector)
    {
        int order = space[axis].Count, before = axis == 0 ? 1 : axis == 1 ? space.X.Count : space.PlaneSize;
        var kept = new MatrixSpan(interpolant.Values, order, order);
        double[] surplus = [.. vector];
        if (axis == 0) device.Multiply(kept, new(vector, order, space.Length / order), new(surplus, order, space.Length / order), -1, add: true);
        else device.Multiply(new(vector, before, order), kept.Transposed, new(surplus, before, order), -1, add: true, space.Length / (before * order));
        Elementwise.Multiply(surplus, surplus, system.InBody);
        return surplus;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Sizes, double[] Works) ByFunction(int axis, double[] surplus, double[] image)
    {
        double[] sizes = new double[space[axis].Count], works = new double[space[axis].Count];
        int nx = space.X.Count, ny = space.Y.Count, nz = space.Z.Count;
        for (int line = 0; line < space.Length / nx; line++)
        {
            double perScale = 1 / scales[line / (ny * nz)];
            for (int i = 0, n = line * nx, other = axis == 1 ? line % ny : line / ny % nz; i < nx; i++, n++)
            {
                int function = axis == 0 ? i : other;
                sizes[function] = double.MaxNative(sizes[function], Math.Abs(surplus[n]) * weights[n] * perScale);
                works[function] += surplus[n] * image[n];
            }
        }

        return (sizes, works);
    }
}
