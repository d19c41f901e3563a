using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Layered.Meshes;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Layered.Systems;

namespace VmlfnSweep.Solver.Layered;

/// <summary>Chooses the intervals to enrich, from what the finer solution holds along each axis that the coarser space cannot.</summary>
internal static class Refinement
{
    static double Env(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s) : d;

    // A share of the energy shifts the whole field by about that share, and the shares of many intervals add up.
    private static readonly double EnergyWeight = Env("EW", 1);
    private static readonly double CollarWeight = Env("COW", 0.1);
    private static readonly double MarkedShare = Env("MS", 0.4);

    /// <summary>The matrix that takes weights in one space to those of their interpolant in another.</summary>
    public static AxisTable Transfer(AxisSpace from, AxisSpace to, IDevice device) =>
        Product(to.Interpolation((0, to.Degrees.Length)), from.Tabulate(to.Nodes, from.Span, slope: false), device);

    /// <param name="scales">What an error in each component is measured against.</param>
    public static Mesh Enrich(Mesh mesh, TensorSpace coarse, LayeredField fine, double[] influence, LayeredSystem system, double[] measured, double[] scales, double gap, double goal, IDevice device)
    {
        TensorSpace space = fine.Space;
        double[] image = space.NewVector();
        (double Size, double Energy)[][] parts = [.. Enumerable.Range(0, 3).Select(axis =>
        {
            double[] surplus = Surplus(space, axis, coarse[axis], fine.Weights, device);
            Elementwise.Multiply(surplus, surplus, system.InBody);
            double[] felt = Surplus(space, axis, coarse[axis], influence, device);
            Elementwise.Multiply(felt, felt, system.InBody);
            system.Stiffness.Apply(felt, image);
            var (sizes, energies) = ByFunction(space, axis, surplus, image, measured, scales);
            return Enumerable.Range(0, coarse[axis].Degrees.Length).Select(i =>
            {
                IndexRange functions = space[axis].FunctionsOn(coarse[axis][i]);
                return (sizes[functions.First..functions.End].Max(), Math.Abs(energies[functions.First..functions.End].Sum()));
            }).ToArray();
        })];
        double total = Math.Max(parts.Sum(along => along.Sum(part => part.Energy)), double.Epsilon);
        double[][] indicators = [.. parts.Select(along => along.Select(part => (space.Components > 1 ? 1 : Env("SW", 0.15)) * part.Size + EnergyWeight * gap * (part.Energy / total)).ToArray())];
        double threshold = Math.Min(MarkedShare * indicators.Max(along => along.Max()), Env("GT", 2) * goal);
        if (Environment.GetEnvironmentVariable("DBG") == "2") for (int a = 0; a < 3; a++) Console.WriteLine("     " + string.Join(" ", indicators[a].Select((v, i) => $"{coarse[a][i].Length * 1e3:G2}^{coarse[a].Degrees[i]}:{v * 100:F2}")));
        return mesh.Refined((axis, i) => indicators[axis][i] >= threshold);
    }

    /// <summary>Cuts along the edges of each spot, the hottest first, and grades the intervals away from it.</summary>
    public static Mesh Resolve(Mesh mesh, IEnumerable<HotSpot> spots, HotSpots finder)
    {
        AxisMesh[] axes = [.. mesh.Axes];
        var foci = new List<Focus>();
        foreach (HotSpot spot in spots.OrderByDescending(spot => spot.Rise))
        {
            for (int axis = 0; axis < 2; axis++)
            {
                Geometry.Interval span = spot.Region[axis];
                axes[axis] = axes[axis].CutAt(span.Lo, HotSpots.Aligned * span.Length).CutAt(span.Hi, HotSpots.Aligned * span.Length);
                foci.Add(new(axis, span.Centre, span.Length));
            }

            foci.AddRange(finder.PlanesOf(spot.Region).Select(z => new Focus(2, z, Math.Min(spot.Region.X.Length, spot.Region.Y.Length))));
        }

        return (mesh with { Axes = axes }).GradedFor([.. foci.Distinct()]);
    }

    private static AxisTable Product(AxisTable left, AxisTable right, IDevice device)
    {
        double[] values = new double[left.Points * right.Functions.Count];
        device.Multiply(new(left.Values, left.Points, right.Points), new(right.Values, right.Points, right.Functions.Count), new(values, left.Points, right.Functions.Count));
        return new(values, left.Points, right.Functions);
    }

    /// <summary>The weights, less their interpolant in the coarse space along one axis. That is zero at the coarse edges.</summary>
    private static double[] Surplus(TensorSpace space, int axis, AxisSpace coarse, double[] weights, IDevice device)
    {
        int order = space[axis].Count, before = axis == 0 ? 1 : axis == 1 ? space.X.Count : space.PlaneSize;
        var kept = new MatrixSpan(Product(Transfer(coarse, space[axis], device), Transfer(space[axis], coarse, device), device).Values, order, order);
        double[] surplus = [.. weights];
        if (axis == 0) device.Multiply(kept, new(weights, order, space.Length / order), new(surplus, order, space.Length / order), -1, add: true);
        for (int start = 0; axis > 0 && start < space.Length; start += before * order)
        {
            device.Multiply(new(weights.AsSpan(start), before, order), kept.Transposed, new(surplus.AsSpan(start), before, order), -1, add: true);
        }

        return surplus;
    }

    private static (double[] Sizes, double[] Energies) ByFunction(TensorSpace space, int axis, double[] surplus, double[] image, double[] measured, double[] scales)
    {
        double[] sizes = new double[space[axis].Count], energies = new double[space[axis].Count];
        int nx = space.X.Count, ny = space.Y.Count, nz = space.Z.Count;
        for (int line = 0; line < space.Length / nx; line++)
        {
            double perScale = 1 / scales[line / (ny * nz)];
            for (int i = 0, n = line * nx, other = axis == 1 ? line % ny : line / ny % nz; i < nx; i++, n++)
            {
                int function = axis == 0 ? i : other;
                sizes[function] = double.MaxNative(sizes[function], Math.Abs(surplus[n]) * (CollarWeight + (1 - CollarWeight) * measured[n]) * perScale);
                energies[function] += surplus[n] * image[n];
            }
        }

        return (sizes, energies);
    }
}
