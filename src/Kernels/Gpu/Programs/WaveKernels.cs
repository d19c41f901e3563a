using ILGPU;
using VmlfnSweep.Kernels.Waves;

namespace VmlfnSweep.Kernels.Gpu.Programs;

// The kernels of IWaveKernels that fill tables: a thread to each entry, neighbouring threads on neighbouring waves.

internal readonly struct ComplexView(ArrayView<double> real, ArrayView<double> imaginary)
{
    public Phasor Read(int n) => new(real[n], imaginary[n]);

    public void Write(int n, Phasor value) => (real[n], imaginary[n]) = (value.Real, value.Imaginary);
}

internal readonly struct WavenumberView(ArrayView<double> x, ArrayView<double> y, ArrayView<double> z)
{
    public double Dot(int wave, Triple other) => x[wave] * other.X + y[wave] * other.Y + z[wave] * other.Z;
}

internal readonly struct TabulateKernel(ArrayView<double> wavenumbers, ArrayView<AxisPoint> points, ComplexView table, int rows) : IKernel
{
    public void Run()
    {
        if (Launch.Thread / rows >= points.IntLength) return;
        AxisPoint point = points[Launch.Thread / rows];
        double w = wavenumbers[Launch.Thread % rows];
        table.Write(Launch.Thread, new Phasor(point.Along, point.Turn * w) * Phasor.At(w * point.Offset));
    }
}

internal readonly struct SampleKernel(WavenumberView wavenumbers, ComplexView amplitudes, ArrayView<Triple> points, ComplexView table, int rows) : IKernel
{
    public void Run()
    {
        int wave = Launch.Thread % rows, point = Launch.Thread / rows;
        if (point < points.IntLength) table.Write(Launch.Thread, amplitudes.Read(wave) * Phasor.At(wavenumbers.Dot(wave, points[point])));
    }
}

internal readonly struct MixKernel(WavenumberView wavenumbers, ComplexView samples, ArrayView<Mixture> mixtures, ArrayView<double> scale, RunView target, int padded, int components) : IKernel
{
    public void Run()
    {
        int row = Launch.Thread % scale.IntLength, point = Launch.Thread / scale.IntLength, wave = row / components;
        if (point * components >= mixtures.IntLength) return;
        Mixture mixture = mixtures[point * components + row % components];
        Phasor sample = samples.Read(point * padded + wave);
        target[row, point, 0] = scale[row] * (mixture.Value * sample.Imaginary + wavenumbers.Dot(wave, mixture.Slope) * sample.Real);
    }
}

internal readonly struct LinesKernel(ComplexView weights, ComplexView y, ComplexView z, ComplexView lines, int rows, int ny, int first, int count) : IKernel
{
    public void Run()
    {
        int wave = Launch.Thread % rows, line = first + Launch.Thread / rows;
        if (line < first + count) lines.Write(Launch.Thread, weights.Read(wave) * z.Read(line / ny * rows + wave) * y.Read(line % ny * rows + wave));
    }
}
