using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>A multifrontal Cholesky factorisation on the dense kernels: thin plates and high contrasts, which defeat an iteration, cost it nothing extra.</summary>
internal sealed class SparseCholesky : IDisposable
{
    private const long SharedFromEntries = 500_000;

    private readonly BufferPool buffers;
    private readonly TensorSpace space;
    private readonly Dissection root;
    private readonly IDevice device;
    private readonly NativeBuffer factor;

    public SparseCholesky(TensorSpace space, Dissection root, WeakForm form, Workspace workspace)
    {
        (this.space, this.root, device, buffers) = (space, root, workspace.Device, workspace.Buffers);
        factor = buffers.Rent(root.Entries);

        // A face goes with the solid behind it, so that exactly one leaf takes each part of it.
        (Term, Box)[] owned = [.. form.Stiffness.SelectMany(term => term.Region.IsFace
            ? form.Body.Where(solid => term.Region.Within(solid) is not null).Select(solid => (term with { Region = term.Region.Within(solid)!.Value }, solid))
            : [(term, term.Region)])];
        try
        {
            Eliminate(root, 0, owned).Dispose();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Replaces the unknowns' entries of a right-hand side with the solution.</summary>
    public void Solve(double[] vector)
    {
        Substitute(root, 0, vector, forward: true);
        Substitute(root, 0, vector, forward: false);
    }

    public void Dispose() => buffers.Return(factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ExtendAdd(SymmetricMatrix child, int[] places, SymmetricMatrix front)
    {
        int own = child.Order - places.Length;
        for (int j = 0; j < places.Length; j++)
        {
            Span<double> source = child.Column(own + j)[own..], target = front.Column(places[j]);
            for (int i = j; i < places.Length; i++) target[places[i]] += source[i];
        }
    }

    /// <summary>A node's columns of L come first in its part of the factor, and its children's parts follow.</summary>
    private static long OffsetOfChild(Dissection node, long offset, int child) =>
        offset + (long)node.Own * node.Unknowns.Length + (child == 0 ? 0 : node.Children[0].Entries);

    private SymmetricMatrix Eliminate(Dissection node, long offset, (Term Term, Box Solid)[] terms)
    {
        terms = Array.FindAll(terms, pair => pair.Solid.Within(node.Region) is { } part && pair.Term.Region.Within(part) is not null);
        var updates = new SymmetricMatrix[node.Children.Length];
        void EliminateChild(int c) => updates[c] = Eliminate(node.Children[c], OffsetOfChild(node, offset, c), terms);
        if (node.Entries > SharedFromEntries) ComputePool.For(updates.Length, EliminateChild);
        else for (int c = 0; c < updates.Length; c++) EliminateChild(c);

        var front = new SymmetricMatrix(node.Unknowns.Length, buffers);
        if (updates.Length == 0) Assemble(node, terms, front);
        for (int c = 0; c < updates.Length; c++)
        {
            ExtendAdd(updates[c], node.Children[c].Places, front);
            updates[c].Dispose();
        }

        if (!device.Eliminate(front, node.Own))
        {
            front.Dispose();
            throw new SolveException("the stiffness matrix is singular to rounding. Look for an extremely thin or soft part, or parts that barely touch.");
        }

        for (int j = 0; j < node.Own; j++) front.Column(j)[j..].CopyTo(Column(node, offset, j));
        return front;
    }

    private void Assemble(Dissection leaf, (Term Term, Box Solid)[] terms, SymmetricMatrix front)
    {
        IndexRange[] block = space.FunctionsOn(leaf.Region);
        Dictionary<int, int> placeOf = leaf.Unknowns.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        int nx = block[0].Count, plane = nx * block[1].Count, size = plane * block[2].Count;
        int[] places = new int[size * space.Components];
        for (int c = 0; c < space.Components; c++)
        {
            space.ForEachRun(block, c, (start, at) =>
            {
                for (int i = 0; i < nx; i++) places[c * size + at + i] = placeOf.GetValueOrDefault(start + i, -1);
            });
        }

        foreach (KroneckerProduct product in KroneckerOperator.ProductsOf(space, terms.Select(pair => pair.Term with { Region = pair.Term.Region.Within(leaf.Region)!.Value })))
        {
            int corner = (product.Block[2].First - block[2].First) * plane + (product.Block[1].First - block[1].First) * nx + product.Block[0].First - block[0].First;
            Add(product, places.AsSpan(product.Test * size + corner), places.AsSpan(product.Trial * size + corner), nx, plane, front.Lower);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(KroneckerProduct product, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int nx, int plane, MatrixSpan front)
    {
        for (int line = 0; line < product.Z.Order * product.Y.Order; line++)
        {
            var (k, j) = Math.DivRem(line, product.Y.Order);
            foreach (var (otherK, z) in product.Z.Row(k))
            {
                foreach (var (otherJ, y) in product.Y.Row(j))
                {
                    for (int i = 0; i < product.X.Order; i++)
                    {
                        int row = rows[k * plane + j * nx + i];
                        foreach (var (otherI, x) in product.X.Row(i))
                        {
                            int column = columns[otherK * plane + otherJ * nx + otherI];
                            if (column >= 0 && row >= column) front[row, column] += x * y * z;
                        }
                    }
                }
            }
        }
    }

    /// <summary>Column j of a node's L, from its diagonal down.</summary>
    private Span<double> Column(Dissection node, long offset, int j) => factor.Slice(offset + (long)j * node.Unknowns.Length + j, node.Unknowns.Length - j);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(Dissection node, long offset, double[] vector, bool forward)
    {
        for (int c = 0; c < node.Children.Length && forward; c++) Substitute(node.Children[c], OffsetOfChild(node, offset, c), vector, forward);
        double[] x = new double[node.Unknowns.Length];
        for (int i = 0; i < x.Length; i++) x[i] = vector[node.Unknowns[i]];
        for (int step = 0; step < node.Own; step++)
        {
            int j = forward ? step : node.Own - 1 - step;
            Span<double> column = Column(node, offset, j);
            x[j] = (x[j] - (forward ? 0 : Elementwise.Dot(column[1..], x.AsSpan(j + 1)))) / column[0];
            if (forward) Elementwise.AddScaled(x.AsSpan(j + 1), -x[j], column[1..]);
        }

        for (int i = 0; i < x.Length; i++) vector[node.Unknowns[i]] = x[i];
        for (int c = 0; c < node.Children.Length && !forward; c++) Substitute(node.Children[c], OffsetOfChild(node, offset, c), vector, forward);
    }
}
