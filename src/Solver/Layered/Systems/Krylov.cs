using VmlfnSweep.Kernels;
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

/// <summary>Preconditioned iterations for a symmetric K. Each improves x in place and says whether it converged. Its vectors stay on the device.</summary>
/// <param name="multiply">Puts K times its first vector into its second.</param>
/// <param name="precondition">The same for a positive definite approximation of K⁻¹.</param>
internal sealed class Krylov(IDevice device, int length, Action<DeviceSpan, DeviceSpan> multiply, Action<DeviceSpan, DeviceSpan> precondition) : IDisposable
{
    private readonly ITensorKernels vectors = device.Tensors;
    private readonly List<DeviceArray> rented = [];

    public int Iterations { get; private set; }

    /// <summary>
    /// Conjugate gradients, until no weighted error is likely to exceed tolerance·max|x|. The error is K⁻¹r, which the
    /// preconditioned residual z underrates by up to the least eigenvalue; the iteration's own Lanczos matrix estimates that.
    /// </summary>
    public bool ConjugateGradients(double[] x, double[] residual, Accuracy accuracy, int maxIterations) =>
        Improve(x, resident => ConjugateGradients(resident, Vector(residual), accuracy, maxIterations));

    /// <summary>MINRES (Paige and Saunders) for an indefinite K, until the preconditioned residual has fallen by a factor.</summary>
    public bool MinimumResidual(double[] x, double[] residual, double reduction, int maxIterations) =>
        Improve(x, resident => MinimumResidual(resident, Vector(residual), reduction, maxIterations));

    public void Dispose() => rented.ForEach(vector => vector.Dispose());

    private bool ConjugateGradients(DeviceArray x, DeviceArray residual, Accuracy accuracy, int maxIterations)
    {
        DeviceArray z = Vector(), direction = Vector(), image = Vector(), weights = Vector(accuracy.Weights);
        List<double> diagonal = [], offSquared = [];
        double previous = 0, step = 0;
        for (Iterations = 0; ; Iterations++)
        {
            precondition(residual, z);
            vectors.Multiply(Span(image), z, weights);
            double energy = vectors.Dot(Span(residual), z), size = vectors.LargestSize(Span(image)), allowed = accuracy.Tolerance * vectors.LargestSize(Span(x));
            if (!double.IsFinite(energy)) return false;
            while (accuracy.LeastEigenvalue > 1e-12 && !IsAbove(diagonal, offSquared, accuracy.LeastEigenvalue)) accuracy.LeastEigenvalue *= 0.9;
            if (energy <= 0 || size <= (Iterations > 2 ? accuracy.LeastEigenvalue : 1e-5) * allowed) return true;
            if (Iterations == maxIterations) return false;

            double ratio = Iterations == 0 ? 0 : energy / previous, carried = Iterations == 0 ? 0 : ratio / step;
            offSquared.Add(Iterations == 0 ? 0 : carried / step);
            vectors.ScaleAndAdd(Span(direction), ratio, z);
            multiply(direction, image);
            (previous, step) = (energy, energy / vectors.Dot(Span(direction), image));
            diagonal.Add(1 / step + carried);
            vectors.AddScaled(Span(x), step, direction);
            vectors.AddScaled(Span(residual), -step, image);
        }
    }

    private bool MinimumResidual(DeviceArray x, DeviceArray residual, double reduction, int maxIterations)
    {
        DeviceArray v = residual, vBefore = Vector(), z = Vector(), zNext = Vector(), image = Vector(), w = Vector(), wBefore = Vector();
        precondition(v, z);
        double norm = Math.Sqrt(Math.Max(vectors.Dot(Span(v), z), 0)), normBefore = 1, remaining = norm, goal = reduction * norm;
        double cos = 1, cosBefore = 1, sin = 0, sinBefore = 0;
        for (Iterations = 0; Math.Abs(remaining) > goal; Iterations++)
        {
            if (Iterations == maxIterations) return false;

            // One Lanczos step, then the Givens rotation that extends the least-squares solution to it.
            vectors.Scale(Span(z), 1 / norm);
            multiply(z, image);
            double along = vectors.Dot(Span(image), z);
            vectors.ScaleAndAdd(Span(vBefore), -norm / normBefore, image);
            vectors.AddScaled(Span(vBefore), -along / norm, v);
            (v, vBefore) = (vBefore, v);
            precondition(v, zNext);
            double normNext = Math.Sqrt(Math.Max(vectors.Dot(Span(v), zNext), 0));
            double rotated = cos * along - cosBefore * sin * norm, pivot = double.Hypot(rotated, normNext);
            vectors.ScaleAndAdd(Span(wBefore), -sinBefore * norm, z);
            vectors.AddScaled(Span(wBefore), -(sin * along + cosBefore * cos * norm), w);
            vectors.Scale(Span(wBefore), 1 / pivot);
            (w, wBefore, z, zNext) = (wBefore, w, zNext, z);
            (cosBefore, sinBefore, cos, sin, normBefore, norm) = (cos, sin, rotated / pivot, normNext / pivot, norm, normNext);
            vectors.AddScaled(Span(x), cos * remaining, w);
            remaining *= -sin;
        }

        return double.IsFinite(remaining);
    }

    /// <summary>Whether every eigenvalue of a tridiagonal matrix exceeds a bound: by Sturm, whether it factorises once shifted.</summary>
    private static bool IsAbove(List<double> diagonal, List<double> offSquared, double bound)
    {
        double pivot = 1;
        for (int i = 0; i < diagonal.Count && pivot > 0; i++) pivot = diagonal[i] - bound - offSquared[i] / pivot;
        return pivot > 0;
    }

    private bool Improve(double[] x, Func<DeviceArray, bool> iterate)
    {
        DeviceArray resident = Vector(x);
        bool converged = iterate(resident);
        device.Copy(Span(resident), x);
        return converged;
    }

    private DeviceSpan Span(DeviceArray vector) => vector.Span[..length];

    /// <summary>A copy, or zeros.</summary>
    private DeviceArray Vector(double[]? values = null)
    {
        rented.Add(values is null ? device.Rent(length) : device.Hold(values.AsSpan(0, length)));
        if (values is null) vectors.Clear(rented[^1]);
        return rented[^1];
    }
}
