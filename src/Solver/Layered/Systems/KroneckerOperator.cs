using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>The stiffness matrix, applied without being formed. A coefficient that varies is applied at Gauss points.</summary>
internal sealed class KroneckerOperator
{
    private readonly TensorSpace space;
    private readonly IDevice device;
    private readonly KroneckerProduct[][] sharingX;
    private readonly (Term Term, AxisTable[] Test, AxisTable[] Trial, double[] Weights)[] varying;

    public KroneckerOperator(TensorSpace space, IReadOnlyList<Term> terms, Workspace workspace)
    {
        (this.space, device) = (space, workspace.Device);
        sharingX = [.. ProductsOf(space, terms.Where(term => term.Coefficient.Shape is null))
            .GroupBy(product => (product.X, product.Block[1], product.Block[2], product.Test))
            .Select(group => group.ToArray())];
        varying = [.. terms.Where(term => term.Coefficient.Shape is not null).Select(term =>
        {
            Box box = term.Region;
            GaussRule[] rules = [.. Enumerable.Range(0, 3).Select(a => BoxQuadrature.Along(space[a], box[a], workspace.DetailOf(term.Coefficient.Shape, box)[a], 2))];
            AxisTable[] Tables(Operand operand) => [.. rules.Select((rule, a) => space[a].Tabulate(rule.Nodes, box[a], operand.Axis == a))];
            double[] weights = GaussRule.TensorWeights(rules);
            Elementwise.Multiply(weights, weights, term.Coefficient.On(Grid.Of(box, axis => rules[axis].Nodes)));
            return (term, Tables(term.Test), Tables(term.Trial), weights);
        })];
    }

    /// <summary>Groups terms with constant coefficients into as few products as their footprints allow.</summary>
    public static IEnumerable<KroneckerProduct> ProductsOf(TensorSpace space, IEnumerable<Term> terms)
    {
        SparseMatrix Along(int axis, Term term) => space[axis].Products(space[axis].EdgesAround(term.Region[axis]), term.Test.Axis == axis, term.Trial.Axis == axis);
        foreach (var alike in terms.GroupBy(term => (X: Along(0, term), Y: Along(1, term), Test: term.Test.Component, Trial: term.Trial.Component)))
        {
            IndexRange[] block = space.FunctionsOn(Box.Around(alike.Select(term => term.Region)));
            int order = block[2].Count;
            double[] z = new double[order * order];
            foreach (Term term in alike)
            {
                SparseMatrix part = Along(2, term);
                int first = space.Z.FunctionsOn(term.Region.Z).First - block[2].First;
                for (int row = 0; row < part.Order; row++)
                {
                    foreach (var (column, value) in part.Row(row)) z[(first + column) * order + first + row] += term.Coefficient.Scale * value;
                }
            }

            yield return new(block, alike.Key.X, alike.Key.Y, new(z, order), alike.Key.Test, alike.Key.Trial);
        }
    }

    /// <summary>result = K·u, for vectors on the host.</summary>
    public void Apply(double[] u, double[] result)
    {
        if (device.IsHost)
        {
            ApplyResident(u, result);
            return;
        }

        using DeviceArray source = device.Hold(u), image = device.Rent(space.Length);
        ApplyResident(source, image);
        device.Copy(image.Span[..space.Length], result);
    }

    public void ApplyResident(DeviceSpan u, DeviceSpan result)
    {
        device.Tensors.Clear(result[..space.Length]);
        int room = SparseMatrix.Padded(space.X.Count) * space.Y.Count * space.Z.Count;
        using DeviceArray first = device.Rent(room), second = device.Rent(room);
        foreach (KroneckerProduct[] group in sharingX) Apply(group, u, result, first, second);
        foreach (var (term, test, trial, weights) in varying)
        {
            using DeviceArray values = device.Rent(weights.Length);
            space.Evaluate(u, term.Trial.Component, trial, values, device);
            device.Tensors.Multiply(values.Span[..weights.Length], values, device.Constant(weights));
            space.Spread(values, 1, term.Test.Component, test, result, device);
        }
    }

    private void Apply(KroneckerProduct[] group, DeviceSpan u, DeviceSpan result, DeviceSpan afterZ, DeviceSpan afterY)
    {
        var (x, y, z) = (group[0].Block[0], group[0].Block[1], group[0].Block[2]);
        int run = SparseMatrix.Padded(x.Count), plane = run * y.Count, lines = y.Count * z.Count;
        for (int p = 0; p < group.Length; p++)
        {
            DeviceSpan source = u[space.IndexOf(x.First, y.First, z.First, group[p].Trial)..];
            device.Tensors.Apply(group[p].Z, new(source, space.PlaneSize, space.X.Count), new(afterZ, plane, run), x.Count, y.Count, add: false);
            device.Tensors.Apply(group[p].Y, new(afterZ, run, plane), new(afterY, run, plane), x.Count, z.Count, add: p > 0);
        }

        device.Multiply(new(device.Constant(group[0].X.Dense), x.Count, x.Count), new(afterY, x.Count, lines, run), new(afterZ, x.Count, lines, run));
        device.Tensors.CopyRuns(new(afterZ, run, plane), space.RunsOf(result, group[0].Block, group[0].Test), new(x.Count, y.Count, z.Count), add: true);
    }
}
