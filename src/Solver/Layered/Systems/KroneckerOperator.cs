using System.Buffers;
using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>One Kronecker product Z ⊗ Y ⊗ X over a block of features. Z holds the coefficients of all the layers that share X and Y.</summary>
internal sealed record KroneckerProduct(IndexRange[] Block, SparseMatrix X, SparseMatrix Y, SparseMatrix Z, int Test, int Trial);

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

    /// <summary>result = K·u.</summary>
    public void Apply(double[] u, double[] result)
    {
        Array.Clear(result, 0, space.Length);
        int room = SparseMatrix.Padded(space.X.Count) * space.Y.Count * space.Z.Count;
        double[] first = ArrayPool<double>.Shared.Rent(room), second = ArrayPool<double>.Shared.Rent(room);
        foreach (KroneckerProduct[] group in sharingX) Apply(group, u, result, first, second);
        ArrayPool<double>.Shared.Return(first);
        ArrayPool<double>.Shared.Return(second);
        foreach (var (term, test, trial, weights) in varying)
        {
            double[] values = space.Evaluate(u, term.Trial.Component, trial, device);
            Elementwise.Multiply(values, values, weights);
            space.Spread(values, 1, term.Test.Component, test, result, device);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(KroneckerProduct[] group, double[] u, double[] result, double[] afterZ, double[] afterY)
    {
        var (x, y, z) = (group[0].Block[0], group[0].Block[1], group[0].Block[2]);
        int run = SparseMatrix.Padded(x.Count), plane = run * y.Count, stride = space.X.Count;
        for (int p = 0; p < group.Length; p++)
        {
            Span<double> source = u.AsSpan(space.IndexOf(x.First, y.First, z.First, group[p].Trial));
            group[p].Z.Apply(new(source, space.PlaneSize, stride), new(afterZ, plane, run), x.Count, y.Count, add: false);
            group[p].Y.Apply(new(afterZ, run, plane), new(afterY, run, plane), x.Count, z.Count, add: p > 0);
        }

        int lines = y.Count * z.Count;
        device.Multiply(new(group[0].X.Dense, x.Count, x.Count), new(afterY, x.Count, lines, run), new(afterZ, x.Count, lines, run));
        for (int k = 0; k < z.Count; k++)
        {
            int start = space.IndexOf(x.First, y.First, z.First + k, group[0].Test);
            for (int j = 0; j < y.Count; j++) Elementwise.AddScaled(result.AsSpan(start + j * stride, x.Count), 1, afterZ.AsSpan(k * plane + j * run));
        }
    }
}
