using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;

namespace VmlfnSweep.Solver.Shapes;

/// <summary>A number, times a shape if it varies in space. Keeping them apart lets work on a shape serve every multiple of it.</summary>
internal readonly record struct Coefficient(double Scale, Shape? Shape = null)
{
    public static implicit operator Coefficient(double value) => new(value);

    public static Coefficient operator *(Coefficient a, Coefficient b) =>
        new(a.Scale * b.Scale, a.Shape is null ? b.Shape : b.Shape is null ? a.Shape : new ProductShape(a.Shape, b.Shape));

    public double[] On(Grid grid)
    {
        if (Shape is null) return [.. Enumerable.Repeat(Scale, grid.Count)];
        double[] values = Shape.On(grid);
        for (int i = 0; i < values.Length; i++) values[i] *= Scale;
        return values;
    }

    /// <summary>∫ over a box or a face.</summary>
    public double Integral(Box box)
    {
        if (Shape is not { } shape) return Scale * box.Measure;
        Detail detail = shape.DetailOver(box);
        GaussRule[] rules = [.. Enumerable.Range(0, 3).Select(axis => shape.Steps(axis) is null
            ? GaussRule.Over(box[axis], detail[axis] / 2 + 2)
            : GaussRule.Join([.. box[axis].CutAt(shape.Steps(axis)!).Select(tile => GaussRule.Over(tile, 1))]))];
        return On(Grid.Of(box, axis => rules[axis].Nodes)).Zip(GaussRule.TensorWeights(rules), (value, weight) => value * weight).Sum();
    }

    /// <summary>About its mean over a box.</summary>
    public double Typical(Box box) => Shape is null ? Scale : Sample(box).Average();

    /// <summary>A coarse sample over a box, for signs and typical sizes.</summary>
    public double[] Sample(Box box) =>
        Shape is null ? [Scale] : On(Grid.Of(box, axis => GaussRule.Over(box[axis], 12).Nodes));
}
