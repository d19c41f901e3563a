using MathNet.Numerics.LinearAlgebra;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>The vectors V that make both VᵀSV and VᵀMV diagonal along an axis: its discrete cosines. Those of a fixed end are zero.</summary>
internal sealed record AxisModes(double[] Vectors, double[] Transposed, double[] Stiffness, double[] Mass)
{
    public static AxisModes Of(AxisSpace space, bool fixesLow, bool fixesHigh)
    {
        int order = space.Count, first = fixesLow ? 1 : 0, count = order - first - (fixesHigh ? 1 : 0);
        Matrix<double> Free(bool slopes) =>
            Matrix<double>.Build.Dense(order, order, space.Products((0, space.Degrees.Length), slopes, slopes).Dense).SubMatrix(first, count, first, count);
        Matrix<double> vectors = Matrix<double>.Build.Dense(order, order);
        double[] stiffness = new double[order], mass = new double[order];
        if (count > 0)
        {
            // Slivers spread the eigenvalues over twelve decades. Solving M v = μ (S + σM) v keeps the smooth modes accurate.
            double shift = 1 / (space.Span.Length * space.Span.Length);
            Matrix<double> inverse = (Free(true) + shift * Free(false)).Cholesky().Factor.Inverse();
            var modes = (inverse * Free(false)).TransposeAndMultiply(inverse).Evd(Symmetricity.Symmetric);
            vectors.SetSubMatrix(first, 0, inverse.TransposeThisAndMultiply(modes.EigenVectors));
            for (int i = 0; i < count; i++)
            {
                mass[i] = Math.Max(modes.EigenValues[i].Real, 1e-16 / shift);
                stiffness[i] = Math.Max(1 - shift * mass[i], 0);
            }
        }

        return new(vectors.ToColumnMajorArray(), vectors.Transpose().ToColumnMajorArray(), stiffness, mass);
    }
}
