using MathNet.Numerics.LinearAlgebra;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Fields;

/// <summary>A displacement less the rigid motion t + θ × (x − c) that is nearest to it over the body, c being the centroid.</summary>
internal sealed class RigidMotion(IField inner, double[] centroid, double[] translation, Vector<double> rotation) : IField
{
    public static IField RemovedFrom(IField field, IEnumerable<Box> body)
    {
        Box[] boxes = [.. body];
        double volume = boxes.Sum(box => box.Measure);
        double[] centroid = [.. Enumerable.Range(0, 3).Select(axis => boxes.Sum(box => box.Measure * box[axis].Centre) / volume)];

        // About the centroid the two parts separate: t is the mean of u, and I·θ = ∫ r × u with I = tr(S)·1 − S, S = ∫ r rᵀ.
        double[] translation = new double[3];
        Matrix<double> second = Matrix<double>.Build.Dense(3, 3);
        Vector<double> moment = Vector<double>.Build.Dense(3);
        foreach (Box box in boxes)
        {
            Vector<double> arm = Vector<double>.Build.Dense(3, axis => box[axis].Centre - centroid[axis]);
            second += box.Measure * (arm.OuterProduct(arm) + Matrix<double>.Build.DenseDiagonal(3, 3, axis => box[axis].Length * box[axis].Length / 12));
            var (grid, weights) = field.QuadratureOver(box);
            for (int c = 0; c < 3; c++)
            {
                int next = (c + 1) % 3, last = (c + 2) % 3;
                double[] u = field.On(grid, new(c));
                double sum = 0, aboutNext = 0, aboutLast = 0;
                for (int n = 0; n < u.Length; n++)
                {
                    Point point = grid.PointAt(n);
                    sum += weights[n] * u[n];
                    aboutNext += weights[n] * u[n] * (point[last] - centroid[last]);
                    aboutLast -= weights[n] * u[n] * (point[next] - centroid[next]);
                }

                (translation[c], moment[next], moment[last]) = (translation[c] + sum / volume, moment[next] + aboutNext, moment[last] + aboutLast);
            }
        }

        return new RigidMotion(field, centroid, translation, (second.Trace() * Matrix<double>.Build.DenseIdentity(3) - second).Solve(moment));
    }

    public double[] On(Grid grid, Operand operand = default)
    {
        int next = (operand.Component + 1) % 3, last = (operand.Component + 2) % 3;
        double[] values = inner.On(grid, operand);
        double aboutNext = rotation[next], aboutLast = rotation[last];
        double slope = operand.Axis == last ? aboutNext : operand.Axis == next ? -aboutLast : 0;
        for (int n = 0; n < values.Length; n++)
        {
            Point point = grid.PointAt(n);
            values[n] -= operand.IsValue
                ? translation[operand.Component] + aboutNext * (point[last] - centroid[last]) - aboutLast * (point[next] - centroid[next])
                : slope;
        }

        return values;
    }

    public GaussRule RuleOver(int axis, Interval span) => inner.RuleOver(axis, span);
}
