namespace VmlfnSweep.Kernels;

/// <summary>A column-major matrix, or its transpose, over a span whose length has been checked.</summary>
internal readonly ref struct MatrixSpan
{
    private readonly int stride;
    private readonly bool transposed;

    public MatrixSpan(Span<double> data, int rows, int columns) : this(data, rows, columns, rows)
    {
    }

    public MatrixSpan(Span<double> data, int rows, int columns, int stride) : this(data, rows, columns, stride, false)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, rows);
        if (rows > 0 && columns > 0) ArgumentOutOfRangeException.ThrowIfLessThan(data.Length, (long)stride * (columns - 1) + rows);
    }

    private MatrixSpan(Span<double> data, int rows, int columns, int stride, bool transposed)
    {
        Data = data;
        (Rows, Columns, this.stride, this.transposed) = (rows, columns, stride, transposed);
    }

    public Span<double> Data { get; }

    public int Rows { get; }

    public int Columns { get; }

    public MatrixSpan Transposed => new(Data, Columns, Rows, stride, !transposed);

    public ref double this[int row, int column] => ref Data[transposed ? row * stride + column : column * stride + row];

    public unsafe Block FixedAt(double* origin) => transposed ? new(origin, Rows, Columns, 1, stride) : new(origin, Rows, Columns, stride);
}
