namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>A complex number for kernels.</summary>
internal readonly record struct Phasor(double Real, double Imaginary)
{
    // π/2 in three parts. The first two have 33 bits, so their products with a whole number below 2²⁰ are exact.
    private const double QuarterHigh = 1.57079632673412561417e+00;
    private const double QuarterMiddle = 6.07710050630396597660e-11;
    private const double QuarterLow = 2.02226624879595063154e-21;

    public Phasor Conjugate => new(Real, -Imaginary);

    public static Phasor operator *(Phasor a, Phasor b) => new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    /// <summary>
    /// exp(i·angle), good to rounding up to a million radians: the reduction of Cody and Waite, then Taylor's series on ±π/4.
    /// ILGPU's own sine on CUDA is twenty times as long, and loses accuracy as its argument grows.
    /// </summary>
    public static Phasor At(double angle)
    {
        int quarters = (int)(angle * (2 / Math.PI) + (angle < 0 ? -0.5 : 0.5));
        double x = angle - quarters * QuarterHigh - quarters * QuarterMiddle - quarters * QuarterLow, s = x * x;
        double sine = x + x * s * SincTail(s);
        double cosine = 1 + s * (-1.0 / 2 + s * (1.0 / 24 + s * (-1.0 / 720 + s * (1.0 / 40320 + s * (-1.0 / 3628800
            + s * (1.0 / 479001600 + s * (-1.0 / 87178291200 + s * (1.0 / 20922789888000))))))));
        double sign = (quarters & 2) == 0 ? 1.0 : -1.0;
        return new(sign * ((quarters & 1) == 0 ? cosine : -sine), sign * ((quarters & 1) == 0 ? sine : cosine));
    }

    /// <summary>sin x / x. Near zero the given sine has lost its relative accuracy, so the series takes over.</summary>
    public static double Sinc(double x, double sine) => x * x < 0.25 ? 1 + x * x * SincTail(x * x) : sine / x;

    /// <summary>(sin x / x − 1) / x², of x².</summary>
    private static double SincTail(double s) => -1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040 + s * (1.0 / 362880 + s * (-1.0 / 39916800
        + s * (1.0 / 6227020800 + s * (-1.0 / 1307674368000 + s * (1.0 / 355687428096000)))))));
}
