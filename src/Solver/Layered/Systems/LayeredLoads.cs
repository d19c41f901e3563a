using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Shapes;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>The right-hand side of a form, and the weights that its fixed values dictate.</summary>
internal static class LayeredLoads
{
    public static double[] Integrate(TensorSpace space, IEnumerable<Load> loads, Workspace workspace)
    {
        double[] total = space.NewVector();

        // The blocks of a floorplan share their spans, and with them the integrals along an axis.
        var known = new Dictionary<(int, Interval, Shape?, int, bool), (double[] Points, AxisTable Table)>();
        foreach (var (region, (scale, shape), test) in loads)
        {
            Detail detail = workspace.DetailOf(shape, region);
            (double[] Points, AxisTable Table) Along(int axis)
            {
                var key = (axis, region[axis], shape, detail[axis], test.Axis == axis);
                return known.TryGetValue(key, out var found) ? found : known[key] = BoxQuadrature.ForLoad(space[axis], axis, region[axis], shape, detail[axis], test.Axis == axis);
            }

            var (x, y, z) = (Along(0), Along(1), Along(2));
            double[] values = shape?.On(new(x.Points, y.Points, z.Points, region)) ?? [1];
            space.Spread(values, scale, test.Component, [x.Table, y.Table, z.Table], total, workspace.Device);
        }

        return total;
    }

    /// <summary>Interpolates the fixed patches. At a node that two share, the later one decides, for both.</summary>
    public static double[] FixedWeights(TensorSpace space, WeakForm form, Workspace workspace)
    {
        double[] atNodes = space.NewVector(), weights = space.NewVector();
        void Put(double[] packed, IndexRange[] block, double[] vector) => space.ForEachRun(block, 0, (start, at) => Array.Copy(packed, at, vector, start, block[0].Count));
        foreach (Patch patch in form.Fixed)
        {
            IndexRange[] block = space.FunctionsOn(patch.Region);
            double[] values = patch.Value.On(Grid.Of(patch.Region, axis => space[axis].Nodes[block[axis].First..block[axis].End]));
            Put(Array.ConvertAll(values, value => value - form.Offset), block, atNodes);
        }

        foreach (Box region in form.Fixed.Select(patch => patch.Region))
        {
            AxisTable[] tables = [.. Enumerable.Range(0, 3).Select(axis => space[axis].Interpolation(space[axis].EdgesAround(region[axis])))];
            Put(space.Evaluate(atNodes, 0, tables, workspace.Device), space.FunctionsOn(region), weights);
        }

        return weights;
    }
}
