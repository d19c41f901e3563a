using ILGPU;
using VmlfnSweep.Kernels.Tensors;

namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>How a front hangs in its tree. Its products are <paramref name="Products"/> of its level's.</summary>
/// <param name="Parent">Among the fronts of the level above.</param>
/// <param name="Child">Which of its parent's children it is.</param>
internal readonly record struct FrontLink(int Parent, int Child, IndexRange Products);

/// <summary>One factor of a Kronecker product: a dense matrix that starts at <paramref name="Origin"/> of a table.</summary>
internal readonly record struct AxisMatrix(int Origin, int First, int Count)
{
    public bool Has(int row, int column) => row >= First & column >= First & row < First + Count & column < First + Count;

    public int At(int row, int column) => Origin + (column - First) * Count + row - First;
}

internal readonly record struct LeafProduct(AxisMatrix X, AxisMatrix Y, AxisMatrix Z, int Test, int Trial);

/// <summary>The fronts at one depth of a tree. Unknowns and places are indexed like the level's vectors.</summary>
internal readonly struct LevelView(ArrayView<FrontShape> fronts, ArrayView<FrontLink> links, ArrayView<int> unknowns, ArrayView<int> places)
{
    public ArrayView<FrontShape> Fronts => fronts;

    public ArrayView<FrontLink> Links => links;

    public ArrayView<int> Unknowns => unknowns;

    public ArrayView<int> Places => places;
}

// Each kernel here gives every front of a level the same number of groups, whose threads stride through its entries.

/// <summary>Starts each front as the sum of its products, which is zero above the leaves.</summary>
internal readonly struct AssembleFrontsKernel(ArrayView<double> entries, LevelView level, ArrayView<LeafProduct> products, ArrayView<double> table, RunCounts shape, int groups) : IKernel
{
    public void Run()
    {
        FrontShape front = level.Fronts[Grid.IdxX / groups];
        IndexRange own = level.Links[Grid.IdxX / groups].Products;
        for (int n = Launch.Thread % (groups * Group.DimX); n < front.Order * front.Order; n += groups * Group.DimX)
        {
            int row = n % front.Order, column = n / front.Order;
            double sum = 0;
            if (row >= column & own.Count > 0) sum = Sum(own, level.Unknowns[front.Vector + row], level.Unknowns[front.Vector + column]);
            entries[front.At(row, column)] = sum;
        }
    }

    private double Sum(IndexRange own, int test, int trial)
    {
        int nx = shape.Length, ny = shape.Runs, nz = shape.Batches, testComponent = test / (nx * ny * nz), trialComponent = trial / (nx * ny * nz);
        int i = test % nx, j = test / nx % ny, k = test / (nx * ny) % nz, otherI = trial % nx, otherJ = trial / nx % ny, otherK = trial / (nx * ny) % nz;
        double sum = 0;
        for (int p = own.First; p < own.End; p++)
        {
            LeafProduct product = products[p];
            if (product.Test != testComponent | product.Trial != trialComponent) continue;
            if (product.X.Has(i, otherI) & product.Y.Has(j, otherJ) & product.Z.Has(k, otherK))
            {
                sum += table[product.X.At(i, otherI)] * table[product.Y.At(j, otherJ)] * table[product.Z.At(k, otherK)];
            }
        }

        return sum;
    }
}

/// <summary>Adds the Schur complements of the first children, or of the second, to their parents. Taking turns keeps the writes apart.</summary>
internal readonly struct ExtendAddKernel(ArrayView<double> entries, LevelView level, ArrayView<double> parentEntries, ArrayView<FrontShape> parents, int child, int groups) : IKernel
{
    public void Run()
    {
        FrontShape front = level.Fronts[Grid.IdxX / groups];
        FrontLink link = level.Links[Grid.IdxX / groups];
        FrontShape parent = parents[link.Parent];
        int shared = link.Child == child ? front.Order - front.Own : 0;
        for (int n = Launch.Thread % (groups * Group.DimX); n < shared * shared; n += groups * Group.DimX)
        {
            int row = front.Own + n % shared, column = front.Own + n / shared;
            if (row >= column) parentEntries[parent.At(level.Places[front.Vector + row], level.Places[front.Vector + column])] += entries[front.At(row, column)];
        }
    }
}

/// <summary>Copies each front's columns of L to where they are kept. Both have their order as their stride.</summary>
internal readonly struct KeepFactorKernel(ArrayView<double> entries, ArrayView<FrontShape> fronts, ArrayView<double> factor, ArrayView<FrontShape> kept, int groups) : IKernel
{
    public void Run()
    {
        FrontShape front = fronts[Grid.IdxX / groups];
        int origin = kept[Grid.IdxX / groups].Origin;
        for (int n = Launch.Thread % (groups * Group.DimX); n < front.Order * front.Own; n += groups * Group.DimX) factor[origin + n] = entries[front.Origin + n];
    }
}

/// <summary>Starts each front's vector from its own entries of the whole vector, or writes those back. A group to each front.</summary>
internal readonly struct OwnEntriesKernel(ArrayView<double> vectors, LevelView level, ArrayView<double> whole, int isForward) : IKernel
{
    public void Run()
    {
        FrontShape front = level.Fronts[Grid.IdxX];
        for (int i = Group.IdxX; i < front.Order; i += Group.DimX)
        {
            int unknown = level.Unknowns[front.Vector + i];
            if (isForward != 0) vectors[front.Vector + i] = i < front.Own ? whole[unknown] : 0;
            else if (i < front.Own) whole[unknown] = vectors[front.Vector + i];
        }
    }
}

/// <summary>Adds one child's shared entries to its parent's vector, or, with a child of −1, gives every front its parent's. A group to each front.</summary>
internal readonly struct SharedEntriesKernel(ArrayView<double> vectors, LevelView level, ArrayView<double> parentVectors, ArrayView<FrontShape> parents, int child) : IKernel
{
    public void Run()
    {
        FrontShape front = level.Fronts[Grid.IdxX];
        FrontLink link = level.Links[Grid.IdxX];
        for (int i = front.Vector + front.Own + Group.IdxX; i < front.Vector + front.Order; i += Group.DimX)
        {
            int at = parents[link.Parent].Vector + level.Places[i];
            if (child < 0) vectors[i] = parentVectors[at];
            else if (child == link.Child) parentVectors[at] += vectors[i];
        }
    }
}
