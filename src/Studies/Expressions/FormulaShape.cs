using VmlfnSweep.Solver;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Shapes;

namespace VmlfnSweep.Studies.Expressions;

/// <summary>An expression of x, y and z, which are in the study's unit of length.</summary>
internal sealed record FormulaShape(Expression Formula, double LengthUnit, string Text) : Shape
{
    public static IReadOnlyList<string> Coordinates { get; } = ["x", "y", "z"];

    public override double[] On(Grid grid)
    {
        double[] values = Formula.Evaluate(name =>
        {
            int axis = name[0] - 'x';
            double[] along = Array.ConvertAll(grid[axis], metres => metres / LengthUnit);
            return new(along, axis == 0 ? along.Length : 1, axis == 1 ? along.Length : 1, axis == 2 ? along.Length : 1);
        }).Spread(grid.X.Length, grid.Y.Length, grid.Z.Length);

        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        if (bad < 0) return values;
        Point at = grid.PointAt(bad);
        throw new SolveException($"{Text} has no finite value at ({at.X / LengthUnit:G4}, {at.Y / LengthUnit:G4}, {at.Z / LengthUnit:G4}). Make it finite all over its region.");
    }

    public override bool VariesAlong(int axis) => Formula.Names.Contains(Coordinates[axis]);
}
