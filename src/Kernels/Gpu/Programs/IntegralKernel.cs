using ILGPU;
using VmlfnSweep.Kernels.Waves;

namespace VmlfnSweep.Kernels.Gpu.Programs;

/// <summary>
/// Where an axis is among a region's tables. A plain one has no nodes, and holds its angles, cosines and sines. A tabulated one holds
/// the real and imaginary parts of its values, then of its slopes.
/// </summary>
/// <param name="Derivative">The one that takes its slopes.</param>
internal readonly record struct AxisLayout(int Origin, int Nodes, int Derivative);

/// <summary>A term with its full weight, and a number that it shares with the terms that need the same Gauss sums.</summary>
internal readonly record struct KeyedTerm(WaveTerm Term, int Key);

/// <summary>
/// The exact integrals of one region, by the formula of <see cref="Cpu.WaveTile{T}"/>: a thread to each pair of waves, on and below the
/// diagonal. A group's threads share their trial wave, so its reads are broadcast and the others coalesce. The tables start with the
/// real and imaginary amplitudes of each derivative.
/// </summary>
internal readonly struct IntegralKernel(ArrayView<double> tables, ArrayView<AxisLayout> axes, int axisCount, ArrayView<KeyedTerm> terms, ArrayView<double> scale, RunView matrix, int padded, int components)
    : IKernel
{
    public void Run()
    {
        int waves = scale.IntLength / components, groups = Launch.Groups(waves, Launch.Threads), j = Grid.IdxX / groups, i = Launch.Thread % (groups * Launch.Threads);
        if (i < j | i >= waves) return;
        double sincMinus = 1, sincPlus = 1;
        for (int a = 0; a < axisCount; a++)
        {
            int at = axes[a].Origin;
            if (axes[a].Nodes > 0) continue;
            Phasor test = Read(at + padded + i, padded), trial = Read(at + padded + j, padded);
            sincMinus *= Phasor.Sinc(tables[at + i] - tables[at + j], (test * trial.Conjugate).Imaginary);
            sincPlus *= Phasor.Sinc(tables[at + i] + tables[at + j], (test * trial).Imaginary);
        }

        Phasor minus = default, plus = default;
        for (int t = 0, key = -1; t < terms.IntLength; key = terms[t++].Key)
        {
            WaveTerm term = terms[t].Term;
            if (terms[t].Key != key)
            {
                (minus, plus) = (new(sincMinus, 0), new(sincPlus, 0));
                for (int a = 0; a < axisCount; a++) MultiplyByGaussSums(axes[a], term, i, j, ref minus, ref plus);
            }

            int row = i * components + term.TestComponent, column = j * components + term.TrialComponent;
            Phasor u = Read(2 * padded * term.TestDerivative + i, padded), v = Read(2 * padded * term.TrialDerivative + j, padded);
            if (row >= column) matrix[row, column, 0] += term.Weight / 2 * ((u * v.Conjugate * minus).Real - (u * v * plus).Real) * scale[row] * scale[column];
        }
    }

    private Phasor Read(int at, int toImaginary) => new(tables[at], tables[at + toImaginary]);

    private void MultiplyByGaussSums(AxisLayout axis, WaveTerm term, int i, int j, ref Phasor minus, ref Phasor plus)
    {
        int part = padded * axis.Nodes;
        if (part == 0) return;
        int test = axis.Origin + (term.TestDerivative == axis.Derivative ? 2 * part : 0) + i, trial = axis.Origin + (term.TrialDerivative == axis.Derivative ? 2 * part : 0) + j;
        double rr = 0, ii = 0, ir = 0, ri = 0;
        for (int n = 0; n < part; n += padded)
        {
            Phasor u = Read(test + n, part), v = Read(trial + n, part);
            rr += u.Real * v.Real;
            ii += u.Imaginary * v.Imaginary;
            ir += u.Imaginary * v.Real;
            ri += u.Real * v.Imaginary;
        }

        minus *= new Phasor(rr + ii, ir - ri);
        plus *= new Phasor(rr - ii, ir + ri);
    }
}
