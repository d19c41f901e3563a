using ILGPU;
using VmlfnSweep.Kernels.Gpu.Programs;
using VmlfnSweep.Kernels.Tensors;

namespace VmlfnSweep.Kernels.Gpu;

/// <summary>The fronts at one depth of an elimination tree, laid out on a GPU.</summary>
internal sealed class TreeLevel : IDisposable
{
    private const int EntriesPerGroup = 32 * Launch.Threads;

    private readonly GpuQueue queue;
    private readonly GpuTable<FrontLink> links;
    private readonly GpuTable<int> unknowns;
    private readonly GpuTable<int> places;
    private KroneckerProduct[] products;

    public TreeLevel(GpuDevice device, (Front Front, int Parent, int Child)[] nodes, Func<Front, KroneckerProduct[]> productsOf)
    {
        (queue, Count) = (device.Queue, nodes.Length);
        var byNode = new KroneckerProduct[Count][];
        Threading.ComputePool.For(Count, n => byNode[n] = nodes[n].Front.Children.Length == 0 ? productsOf(nodes[n].Front) : []);
        products = [.. byNode.SelectMany(own => own)];
        var (whole, kept, linked) = (new FrontShape[Count], new FrontShape[Count], new FrontLink[Count]);
        long keptEntries = 0;
        for (int n = 0, product = 0; n < Count; product += byNode[n++].Length)
        {
            (int order, int own) = (nodes[n].Front.Unknowns.Length, nodes[n].Front.Own);

            // Renting the entries refuses a level whose origins have overflowed.
            (whole[n], kept[n]) = (new((int)WholeEntries, order, order, own, Unknowns), new((int)keptEntries, order, order, own, Unknowns));
            linked[n] = new(nodes[n].Parent, nodes[n].Child, new(product, byNode[n].Length));
            (WholeEntries, keptEntries, Unknowns) = (WholeEntries + (long)order * order, keptEntries + (long)order * own, Unknowns + order);
        }

        Groups = (int)(WholeEntries / Count / EntriesPerGroup) + 1;
        (Whole, Kept, Factor) = (new(device, whole), new(device, kept), queue.Rent(keptEntries));
        links = queue.Upload<FrontLink>(linked);
        unknowns = queue.Upload<int>([.. nodes.SelectMany(node => node.Front.Unknowns)]);
        places = queue.Upload<int>([.. nodes.SelectMany(node => new int[node.Front.Own].Concat(node.Front.Places))]);
    }

    public int Count { get; }

    /// <summary>Summed over the fronts.</summary>
    public int Unknowns { get; }

    public long WholeEntries { get; }

    /// <summary>For each front, in a kernel that strides through its entries.</summary>
    public int Groups { get; }

    /// <summary>The fronts as squares.</summary>
    public FrontBatch Whole { get; }

    /// <summary>Only their columns of L, which are in <see cref="Factor"/>.</summary>
    public FrontBatch Kept { get; }

    public GpuArray Factor { get; }

    public LevelView View => new(Whole.Table.View, links.View, unknowns.View, places.View);

    /// <summary>Starts the squares from the leaves' products, which it then lets go.</summary>
    public void Assemble(ArrayView<double> entries, RunCounts shape)
    {
        List<double> values = [];
        Dictionary<SparseMatrix, int> origins = [];
        AxisMatrix Place(SparseMatrix matrix, IndexRange range)
        {
            if (origins.TryAdd(matrix, values.Count)) values.AddRange(matrix.Dense);
            return new(origins[matrix], range.First, range.Count);
        }

        using GpuTable<LeafProduct> placed = queue.Upload<LeafProduct>(
            [.. products.Select(p => new LeafProduct(Place(p.X, p.Block[0]), Place(p.Y, p.Block[1]), Place(p.Z, p.Block[2]), p.Test, p.Trial))]);
        using GpuTable<double> table = queue.Upload<double>([.. values]);
        queue.Run(new AssembleFrontsKernel(entries, View, placed.View, table.View, shape, Groups), Count * Groups, Launch.Threads);
        products = [];
    }

    public void Dispose()
    {
        foreach (IDisposable part in (IDisposable[])[Whole, Kept, Factor, links, unknowns, places]) part.Dispose();
    }
}
