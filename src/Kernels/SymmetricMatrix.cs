namespace VmlfnSweep.Kernels;

/// <summary>A symmetric matrix, zero at first, of which only the lower triangle is kept. A factorisation overwrites it.</summary>
internal sealed unsafe class SymmetricMatrix : IDisposable
{
    /// <summary>The largest order whose entries one span can address.</summary>
    public const int MaxOrder = 46_000;

    private readonly NativeBuffer buffer;
    private readonly BufferPool? pool;
    private readonly int stride;

    public SymmetricMatrix(int order, BufferPool? pool = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, MaxOrder);
        (Order, this.pool) = (order, pool);
        stride = StrideFor(order);
        buffer = pool?.Rent((long)stride * order) ?? new NativeBuffer((long)stride * order);
        for (int j = 0; j < order; j++) Column(j)[j..].Clear();
    }

    public int Order { get; }

    public MatrixSpan Lower => new(buffer.Span, Order, Order, stride);

    public Block Block => new(buffer.Origin, Order, Order, stride);

    /// <summary>An odd number of cache lines per column keeps a row's entries in different cache sets.</summary>
    public static int StrideFor(int rows) => ((rows + 7) / 8 | 1) * 8;

    /// <summary>A whole column, of which the entries from the diagonal down count.</summary>
    public Span<double> Column(int column) => buffer.Span.Slice(column * stride, Order);

    public void Dispose()
    {
        if (pool is null) buffer.Dispose();
        else pool.Return(buffer);
    }
}
