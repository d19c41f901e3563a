using VmlfnSweep.Kernels;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>u = offset + Σ weight·feature.</summary>
internal sealed class LayeredField(TensorSpace space, double[] weights, double offset, IDevice device) : IField
{
    public TensorSpace Space => space;

    public double[] Weights => weights;

    public double[] On(Grid grid, Operand operand = default)
    {
        AxisTable Along(int axis) => space[axis].Tabulate(grid[axis], grid.Within[axis], operand.Axis == axis);
        double[] values = space.Evaluate(weights, operand.Component, [Along(0), Along(1), Along(2)], device);
        if (!operand.IsValue || offset == 0) return values;
        for (int n = 0; n < values.Length; n++) values[n] += offset;
        return values;
    }

    public GaussRule RuleOver(int axis, Interval span) => span.IsPoint
        ? GaussRule.Over(span, 1)
        : GaussRule.Join([.. span.CutAt(space[axis].Edges).Select(piece => GaussRule.Over(piece, space[axis].Degrees[space[axis].EdgesAround(piece).Low] + 1))]);
}
