using System.Buffers;
using VmlfnSweep.Kernels.Tensors;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>How far to iterate.</summary>
/// <param name="Weights">How much an error counts at each node.</param>
/// <param name="Tolerance">The error that may be left, as a share of the largest weight.</param>
internal sealed record Accuracy(double[] Weights, double Tolerance)
{
    /// <summary>Of the preconditioned K, from above. An iteration lowers it as it learns, and one on a like problem can start from it.</summary>
    public double LeastEigenvalue { get; set; } = 1;
}

/// <summary>Preconditioned iterations for a symmetric K. Each improves x in place, uses up the residual, and says whether it converged.</summary>
/// <param name="multiply">Puts K times its first vector into its second.</param>
/// <param name="precondition">The same for a positive definite approximation of K⁻¹.</param>
internal sealed class Krylov(int length, Action<double[], double[]> multiply, Action<double[], double[]> precondition) : IDisposable
{
    private readonly List<double[]> rented = [];

    public int Iterations { get; private set; }

    /// <summary>
    /// Conjugate gradients, until no weighted error is likely to exceed tolerance·max|x|. The error is K⁻¹r, which the
    /// preconditioned residual z underrates by up to the least eigenvalue; the iteration's own Lanczos matrix estimates that.
    /// </summary>
    public bool ConjugateGradients(double[] x, double[] residual, Accuracy accuracy, int maxIterations)
    {
        double[] z = Vector(), direction = Vector(), image = Vector();
        List<double> diagonal = [], offSquared = [];
        double previous = 0, step = 0;
        for (Iterations = 0; ; Iterations++)
        {
            precondition(residual, z);
            Elementwise.Multiply(Span(image), z, accuracy.Weights);
            double energy = Elementwise.Dot(Span(residual), z), size = Elementwise.LargestSize(Span(image)), allowed = accuracy.Tolerance * Elementwise.LargestSize(Span(x));
            if (!double.IsFinite(energy)) return false;
            while (accuracy.LeastEigenvalue > 1e-12 && !IsAbove(diagonal, offSquared, accuracy.LeastEigenvalue)) accuracy.LeastEigenvalue *= 0.9;
            if (energy <= 0 || size <= (Iterations > 2 ? accuracy.LeastEigenvalue : 1e-5) * allowed) return true;
            if (Iterations == maxIterations) return false;

            double ratio = Iterations == 0 ? 0 : energy / previous, carried = Iterations == 0 ? 0 : ratio / step;
            offSquared.Add(Iterations == 0 ? 0 : carried / step);
            Elementwise.ScaleAndAdd(Span(direction), ratio, z);
            multiply(direction, image);
            (previous, step) = (energy, energy / Elementwise.Dot(Span(direction), image));
            diagonal.Add(1 / step + carried);
            Elementwise.AddScaled(Span(x), step, direction);
            Elementwise.AddScaled(Span(residual), -step, image);
        }
    }

    /// <summary>MINRES (Paige and Saunders) for an indefinite K, until the preconditioned residual has fallen by a factor.</summary>
    public bool MinimumResidual(double[] x, double[] residual, double reduction, int maxIterations)
    {
        double[] v = residual, vBefore = Vector(), z = Vector(), zNext = Vector(), image = Vector(), w = Vector(), wBefore = Vector();
        precondition(v, z);
        double norm = Math.Sqrt(Math.Max(Elementwise.Dot(Span(v), z), 0)), normBefore = 1, remaining = norm, goal = reduction * norm;
        double cos = 1, cosBefore = 1, sin = 0, sinBefore = 0;
        for (Iterations = 0; Math.Abs(remaining) > goal; Iterations++)
        {
            if (Iterations == maxIterations) return false;

            // One Lanczos step, then the Givens rotation that extends the least-squares solution to it.
            Elementwise.Scale(Span(z), 1 / norm);
            multiply(z, image);
            double along = Elementwise.Dot(Span(image), z);
            Elementwise.ScaleAndAdd(Span(vBefore), -norm / normBefore, image);
            Elementwise.AddScaled(Span(vBefore), -along / norm, v);
            (v, vBefore) = (vBefore, v);
            precondition(v, zNext);
            double normNext = Math.Sqrt(Math.Max(Elementwise.Dot(Span(v), zNext), 0));
            double rotated = cos * along - cosBefore * sin * norm, pivot = double.Hypot(rotated, normNext);
            Elementwise.ScaleAndAdd(Span(wBefore), -sinBefore * norm, z);
            Elementwise.AddScaled(Span(wBefore), -(sin * along + cosBefore * cos * norm), w);
            Elementwise.Scale(Span(wBefore), 1 / pivot);
            (w, wBefore, z, zNext) = (wBefore, w, zNext, z);
            (cosBefore, sinBefore, cos, sin, normBefore, norm) = (cos, sin, rotated / pivot, normNext / pivot, norm, normNext);
            Elementwise.AddScaled(Span(x), cos * remaining, w);
            remaining *= -sin;
        }

        return double.IsFinite(remaining);
    }

    public void Dispose() => rented.ForEach(vector => ArrayPool<double>.Shared.Return(vector));

    /// <summary>Whether every eigenvalue of a tridiagonal matrix exceeds a bound: by Sturm, whether it factorises once shifted.</summary>
    private static bool IsAbove(List<double> diagonal, List<double> offSquared, double bound)
    {
        double pivot = 1;
        for (int i = 0; i < diagonal.Count && pivot > 0; i++) pivot = diagonal[i] - bound - offSquared[i] / pivot;
        return pivot > 0;
    }

    private Span<double> Span(double[] vector) => vector.AsSpan(0, length);

    private double[] Vector()
    {
        rented.Add(ArrayPool<double>.Shared.Rent(length + SparseMatrix.Slack));
        Array.Clear(rented[^1], 0, length + SparseMatrix.Slack);
        return rented[^1];
    }
}
