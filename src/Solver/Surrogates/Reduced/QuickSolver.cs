using System.Runtime.CompilerServices;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Model;

namespace VmlfnSweep.Solver.Surrogates.Reduced;

/// <summary>The reduced solve for many designs, one to a vector lane. Nothing in it is as long as a field, and no design is built.</summary>
internal sealed class QuickSolver
{
    private const int Lanes = LaneSystems.Lanes;

    private readonly QuickModel model;
    private readonly AffineForm affine;
    private readonly int size;
    private readonly int tests;

    // Column-major, with a row for each group: the triangle of the system and then each test's row; and the projected loads.
    private readonly double[] matrices;
    private readonly double[] loads;

    // Column-major, with a row for each basis vector: every row of every output.
    private readonly double[] rows;

    public QuickSolver(ReducedModel reduced, AffineForm affine)
    {
        (model, this.affine) = (reduced.Quick!, affine);
        ReducedStage stage = reduced.Stages[0];
        (size, tests) = (stage.Basis.Length, stage.Tests.Length);
        IEnumerable<(int Vector, int Row)> entries = Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, tests + j)))
            .Concat(Enumerable.Range(0, tests).SelectMany(t => Enumerable.Range(0, size).Select(j => (j, t))));
        matrices = [.. entries.SelectMany(entry => stage.Columns.Select(group => group[entry.Vector][entry.Row]))];
        loads = [.. Enumerable.Range(0, tests + size).SelectMany(row => model.Loads.Select(group => group[row]))];
        rows = [.. model.Outputs.SelectMany(output => output.Highest.Concat(output.Lowest).Concat(output.Integrals)).SelectMany(row => row)];
    }

    /// <summary>The primitives at many designs, in the order of <see cref="QuickModel.Primitives"/>.</summary>
    public static double[][] Evaluate(QuickModel model, double[][] values)
    {
        double[][][] tables = [.. model.Variables.Select((variable, d) => variable.At(values[d], model.Primitives.Max(p => p.Terms.Max(term => term[d]))))];
        return [.. model.Primitives.Select(primitive => primitive.At(tables, values[0].Length))];
    }

    /// <summary>Whether a design's zones all have a length and its stiffnesses their sign. If not, its edges have crossed or it is mistaken.</summary>
    public static bool IsInOrder(double[][] primitives, int design, AffineForm affine)
    {
        for (int p = 1; p <= affine.Zones.Length + affine.Stiffness[0].Length; p++)
        {
            if (!(primitives[p][design] > 1e-5)) return false;
        }

        return true;
    }

    /// <summary>Outputs, and relative residuals against each test, both by design. A design that is not in order has NaN residuals.</summary>
    public (double[][] Outputs, double[][] Residuals) Solve(double[][] values, IDevice device) => Solve(values, device, null);

    /// <summary>The weights of the basis vectors, for each design that is in order.</summary>
    public double[][] Coordinates(double[][] values, IDevice device)
    {
        var coordinates = new List<double[]>();
        double[] residual = Solve(values, device, coordinates).Residuals[0];
        return [.. coordinates.Take(values[0].Length).Where((_, i) => double.IsFinite(residual[i]))];
    }

    private (double[][] Outputs, double[][] Residuals) Solve(double[][] values, IDevice device, List<double[]>? coordinates)
    {
        int count = values[0].Length, padded = (count + Lanes - 1) / Lanes * Lanes, groups = affine.Stiffness[0].Length, triangle = LaneSystems.RowStart(size);
        double[][] primitives = Evaluate(model, [.. values.Select(column => (double[])[.. column, .. Enumerable.Repeat(column[0], padded - count)])]);
        double[] ratios = Ratios(primitives), amounts = [.. primitives[(1 + affine.Zones.Length + groups)..].SelectMany(column => column)];
        double[] system = new double[Lanes * (triangle + tests * size)], vector = new double[Lanes * (tests + size)], sampled = new double[Lanes * rows.Length / Math.Max(size, 1)];
        double[][] outputs = [.. model.Outputs.Select(_ => new double[padded])], residuals = [.. Enumerable.Range(0, tests).Select(_ => new double[padded])];
        for (int first = 0; first < padded; first += Lanes)
        {
            device.Multiply(new(ratios.AsSpan(first), Lanes, groups, padded), new(matrices, groups, system.Length / Lanes), new(system, Lanes, system.Length / Lanes));
            device.Multiply(new(amounts.AsSpan(first), Lanes, model.Loads.Length, padded), new(loads, model.Loads.Length, tests + size), new(vector, Lanes, tests + size));
            Span<double> a = vector.AsSpan(Lanes * tests);
            LaneSystems.Solve(system, a, size);
            coordinates?.AddRange(Enumerable.Range(0, Lanes).Select(lane => Enumerable.Range(tests, size).Select(j => vector[j * Lanes + lane]).ToArray()));
            Residuals(system.AsSpan(Lanes * triangle), vector, residuals, first);
            device.Multiply(new(a, Lanes, size), new(rows, size, sampled.Length / Lanes), new(sampled, Lanes, sampled.Length / Lanes));
            Outputs(sampled, primitives, outputs, first);
        }

        for (int i = 0; i < count; i++)
        {
            if (!IsInOrder(primitives, i, affine)) residuals[0][i] = double.NaN;
        }

        return (outputs, residuals);
    }

    private double[] Ratios(double[][] primitives)
    {
        int count = primitives[0].Length;
        double[] ratios = new double[count * affine.Stiffness[0].Length];
        foreach (var (q, group) in affine.Stiffness[0].Index())
        {
            Span<double> ratio = ratios.AsSpan(q * count, count);
            primitives[1 + affine.Zones.Length + q].CopyTo(ratio);
            foreach (var (zone, power) in group[0].Stretches)
            {
                double[] stretch = primitives[1 + zone];
                for (int i = 0; i < count && power != 0; i++) ratio[i] = power > 0 ? ratio[i] * stretch[i] : ratio[i] / stretch[i];
            }
        }

        return ratios;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Residuals(ReadOnlySpan<double> testRows, double[] vector, double[][] residuals, int first)
    {
        Span<double> perSize = stackalloc double[Lanes];
        ReadOnlySpan<double> a = vector.AsSpan(Lanes * tests);
        for (int j = 0; j < size; j++) Elementwise.SubtractProduct(perSize, a[(j * Lanes)..], a[(j * Lanes)..]);
        for (int lane = 0; lane < Lanes; lane++) perSize[lane] = 1 / Math.Max(Math.Sqrt(-perSize[lane]), 1e-100);
        for (int t = 0; t < tests; t++)
        {
            Span<double> residual = vector.AsSpan(t * Lanes, Lanes);
            Elementwise.SubtractProducts(residual, testRows[(t * size * Lanes)..], a, size);
            Elementwise.Multiply(residuals[t].AsSpan(first, Lanes), residual, perSize);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Outputs(ReadOnlySpan<double> sampled, double[][] primitives, double[][] outputs, int first)
    {
        Span<double> high = stackalloc double[Lanes], low = stackalloc double[Lanes];
        for (int o = 0; o < outputs.Length; o++)
        {
            QuickOutput output = model.Outputs[o];
            Statistic statistic = affine.Reference.Design.Outputs[o].Statistic;
            high.Fill(double.NegativeInfinity);
            low.Fill(double.NegativeInfinity);
            for (int p = 0; p < output.Highest.Length; p++, sampled = sampled[Lanes..]) Elementwise.RaiseTo(high, 1, sampled);
            for (int p = 0; p < output.Lowest.Length; p++, sampled = sampled[Lanes..]) Elementwise.RaiseTo(low, -1, sampled);
            for (int lane = 0, i = first; lane < Lanes; lane++, i++)
            {
                double integral = 0, volume = 0;
                for (int p = 0; p < output.Volumes.Length; p++)
                {
                    double stretch = primitives[1 + output.Zones[p][0]][i] * primitives[1 + output.Zones[p][1]][i] * primitives[1 + output.Zones[p][2]][i];
                    (integral, volume) = (integral + stretch * sampled[p * Lanes + lane], volume + stretch * output.Volumes[p]);
                }

                outputs[o][i] = statistic == Statistic.Range ? high[lane] + low[lane]
                    : primitives[0][i] + (statistic == Statistic.Mean ? integral / volume : statistic == Statistic.Min ? -low[lane] : high[lane]);
            }

            sampled = sampled[(output.Volumes.Length * Lanes)..];
        }
    }
}
