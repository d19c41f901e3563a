using System.Buffers;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>Features that are products of one function per axis. Weights are listed with x fastest, then y, z and the component.</summary>
internal sealed record TensorSpace(AxisSpace X, AxisSpace Y, AxisSpace Z, int Components)
{
    public int PlaneSize => X.Count * Y.Count;

    /// <summary>The features of one component, counting those in empty space.</summary>
    public int Size => PlaneSize * Z.Count;

    public int Length => Size * Components;

    public AxisSpace this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>Applies one table along each axis: from weights to points, or with <paramref name="back"/> the transpose of that.</summary>
    public static double[] Transform(ReadOnlySpan<double> values, IReadOnlyList<AxisTable> tables, bool back, IDevice device)
    {
        int From(int axis) => back ? tables[axis].Points : tables[axis].Functions.Count;
        int To(int axis) => back ? tables[axis].Functions.Count : tables[axis].Points;
        MatrixSpan Matrix(int axis)
        {
            var table = new MatrixSpan(tables[axis].Values, tables[axis].Points, tables[axis].Functions.Count);
            return back ? table.Transposed : table;
        }

        // The thickness goes first: it has the fewest functions, and the products that follow are on contiguous planes.
        int plane = From(0) * From(1);
        double[] input = ArrayPool<double>.Shared.Rent(values.Length), planes = ArrayPool<double>.Shared.Rent(plane * To(2));
        double[] rows = ArrayPool<double>.Shared.Rent(To(0) * From(1) * To(2)), result = GC.AllocateUninitializedArray<double>(To(0) * To(1) * To(2));
        values.CopyTo(input);
        device.Multiply(new(input, plane, From(2)), Matrix(2).Transposed, new(planes, plane, To(2)));
        device.Multiply(Matrix(0), new(planes, From(0), From(1) * To(2)), new(rows, To(0), From(1) * To(2)));
        for (int k = 0; k < To(2); k++)
        {
            device.Multiply(new(rows.AsSpan(k * To(0) * From(1)), To(0), From(1)), Matrix(1).Transposed, new(result.AsSpan(k * To(0) * To(1)), To(0), To(1)));
        }

        foreach (double[] rented in (double[][])[input, planes, rows]) ArrayPool<double>.Shared.Return(rented);
        return result;
    }

    /// <summary>A vector of weights, with the slack that sparse products read into.</summary>
    public double[] NewVector() => new double[Length + SparseMatrix.Slack];

    public int IndexOf(int i, int j, int k, int component = 0) => ((component * Z.Count + k) * Y.Count + j) * X.Count + i;

    public IndexRange[] FunctionsOn(Box box) => [X.FunctionsOn(box.X), Y.FunctionsOn(box.Y), Z.FunctionsOn(box.Z)];

    /// <summary>Visits the runs along x of a block of features: where each starts in a vector, and in the block on its own.</summary>
    public void ForEachRun(IReadOnlyList<IndexRange> block, int component, Action<int, int> visit)
    {
        var (x, y, z) = (block[0], block[1], block[2]);
        for (int k = z.First, packed = 0; k < z.End; k++)
        {
            for (int j = y.First; j < y.End; j++, packed += x.Count) visit(IndexOf(x.First, j, k, component), packed);
        }
    }

    /// <summary>Sets the entries of the features that touch a box.</summary>
    public void Fill(double[] vector, Box box, double value)
    {
        IndexRange[] block = FunctionsOn(box);
        for (int c = 0; c < Components; c++) ForEachRun(block, c, (start, _) => vector.AsSpan(start, block[0].Count).Fill(value));
    }

    /// <summary>1 for each feature that touches any of the boxes, and 0 for the rest.</summary>
    public double[] Touching(IEnumerable<Box> boxes)
    {
        double[] vector = NewVector();
        foreach (Box box in boxes) Fill(vector, box, 1);
        return vector;
    }

    public void Gather(double[] vector, IndexRange[] block, int component, double[] packed) =>
        ForEachRun(block, component, (start, at) => vector.AsSpan(start, block[0].Count).CopyTo(packed.AsSpan(at)));

    /// <summary>Adds a multiple of a packed block to a vector.</summary>
    public void Scatter(double[] packed, double factor, IndexRange[] block, int component, double[] vector) =>
        ForEachRun(block, component, (start, at) => Elementwise.AddScaled(vector.AsSpan(start, block[0].Count), factor, packed.AsSpan(at)));

    /// <summary>One component at the points of three tables.</summary>
    public double[] Evaluate(double[] weights, int component, AxisTable[] tables, IDevice device)
    {
        IndexRange[] block = [tables[0].Functions, tables[1].Functions, tables[2].Functions];
        int size = block[0].Count * block[1].Count * block[2].Count;
        if (size == Size) return Transform(weights.AsSpan(component * Size, Size), tables, back: false, device);
        double[] packed = ArrayPool<double>.Shared.Rent(size);
        Gather(weights, block, component, packed);
        double[] values = Transform(packed.AsSpan(0, size), tables, back: false, device);
        ArrayPool<double>.Shared.Return(packed);
        return values;
    }

    /// <summary>The transpose of <see cref="Evaluate"/>, times a factor, added to a vector.</summary>
    public void Spread(double[] values, double factor, int component, AxisTable[] tables, double[] target, IDevice device)
    {
        IndexRange[] block = [tables[0].Functions, tables[1].Functions, tables[2].Functions];
        Scatter(Transform(values, tables, back: true, device), factor, block, component, target);
    }
}
