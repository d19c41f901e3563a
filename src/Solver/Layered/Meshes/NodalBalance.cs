using MathNet.Numerics.LinearAlgebra;
using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Meshes;

internal static class NodalBalance
{
    /// <summary>Takes the net force and moment out of forces at nodes, by subtracting the nearest rigid pattern over the nodes in the body.</summary>
    public static void Apply(double[][] forces, Grid nodes, double[] inBody)
    {
        int[] present = [.. Enumerable.Range(0, nodes.Count).Where(n => inBody[n] != 0)];
        double Arm(int n, int axis) => (nodes.PointAt(n)[axis] - nodes.Within[axis].Centre) / nodes.Within.LongestSide;
        Matrix<double> modes = Matrix<double>.Build.Dense(3 * present.Length, 6, (row, mode) =>
        {
            int c = row % 3, next = (c + 1) % 3, last = (c + 2) % 3;
            return mode == c ? 1 : mode - 3 == next ? Arm(present[row / 3], last) : mode - 3 == last ? -Arm(present[row / 3], next) : 0;
        });
        Vector<double> given = Vector<double>.Build.Dense(modes.RowCount, row => forces[row % 3][present[row / 3]]);
        Vector<double> rigid = modes * modes.TransposeThisAndMultiply(modes).Solve(modes.TransposeThisAndMultiply(given));
        for (int row = 0; row < rigid.Count; row++) forces[row % 3][present[row / 3]] -= rigid[row];
    }
}
