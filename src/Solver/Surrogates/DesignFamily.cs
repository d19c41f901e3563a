using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Numerics;

namespace VmlfnSweep.Solver.Surrogates;

/// <summary>A parameter that a surrogate covers.</summary>
/// <param name="At">The value a fraction of the way through its range, on its own scale.</param>
internal sealed record Dimension(string Name, double Min, double Max, bool IsLogarithmic, Func<double, double> At)
{
    /// <summary>From −1 at the minimum to 1 at the maximum.</summary>
    public double Normalised(double value) => 2 * (IsLogarithmic ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min)) - 1;
}

/// <summary>The designs that a surrogate covers. A design is given by a value for each dimension.</summary>
/// <param name="Build">Null where the values make no valid design.</param>
internal sealed record DesignFamily(IReadOnlyList<Dimension> Dimensions, Func<double[], Design?> Build, Design Default)
{
    /// <summary>Designs spread evenly through the ranges. Each use has its own stream, and none is a sweep's.</summary>
    public IEnumerable<double[]> Spread(int stream) => Draw(stream, fraction => fraction);

    /// <summary>Designs that crowd towards the ends of the ranges, as Chebyshev points do.</summary>
    public IEnumerable<double[]> Crowded(int stream) => Draw(stream, fraction => 0.5 - 0.5 * Math.Cos(Math.PI * fraction));

    public IEnumerable<double[]> Corners(int stream) => Draw(stream, Math.Round);

    private IEnumerable<double[]> Draw(int stream, Func<double, double> warp)
    {
        var sobol = new SobolSequence(Dimensions.Count, -1 - stream);
        return Enumerable.Range(0, int.MaxValue).Select(i => Dimensions.Select((dimension, d) => dimension.At(warp(sobol[i, d]))).ToArray());
    }
}
