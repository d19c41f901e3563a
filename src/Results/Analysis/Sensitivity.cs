using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Results.Analysis;

/// <summary>An index with its 95 % interval.</summary>
internal readonly record struct Share(double Value, double Low, double High);

/// <summary>The share of an output's variance that a parameter causes alone, and with all its interactions.</summary>
internal sealed record SensitivityRow(string Output, string Parameter, Share FirstOrder, Share Total);

/// <summary>
/// Sobol indices from a run's own rows, whatever sampled them. An output is fitted by polynomials that are orthonormal under the
/// parameters' distributions, so each term's share of the variance is its squared coefficient (Sudret, 2008).
/// </summary>
internal static class Sensitivity
{
    private const int MostTerms = 120;
    private const int Draws = 400;

    /// <summary>None if there are too few rows to tell. An output that does not vary has none either.</summary>
    public static IEnumerable<SensitivityRow> Of(Study study, IReadOnlyList<ResultRow> rows)
    {
        var swept = study.Parameters.Index().Where(pair => pair.Item.IsSwept && study.Sweep.Varied.Contains(pair.Item.Name)).ToList();
        if (swept.Count == 0 || rows.Count < swept.Count + 3) yield break;
        double[][][] tables = [.. swept.Select(pair => Table(pair.Item, [.. rows.Select(row => row.Parameters[pair.Index])]))];
        foreach (var (o, output) in study.Outputs.Index())
        {
            double mean = rows.Average(row => row.Outputs[o]);
            double[] values = [.. rows.Select(row => row.Outputs[o] - mean)];
            double spread = values.RootMeanSquare();
            if (!(spread > 1e-12 * Math.Abs(mean))) continue;
            var (fit, unexplained, r) = SparsePolynomial.Fit(tables, [.. values.Select(value => value / spread)], Math.Min(MostTerms, rows.Count / 2 + 1), enough: 2e-3);

            // The coefficients' errors are R⁻¹ times the noise. What the fit leaves unexplained might belong to any parameter.
            var noise = new Normal(0, Math.Sqrt(unexplained), new Random(1));
            Matrix<double> errors = r.Solve(Matrix<double>.Build.Random(r.RowCount, Draws, noise));
            Share ShareOf(Func<int[], bool> counts)
            {
                (double Part, double Whole) Variances(Func<int, double> error) => (
                    fit.Terms.Select((term, t) => t > 0 && counts(term) ? Math.Pow(fit.Coefficients[t] + error(t), 2) : 0).Sum(),
                    fit.Terms.Select((_, t) => t > 0 ? Math.Pow(fit.Coefficients[t] + error(t), 2) : 0).Sum() + unexplained);
                var drawn = Enumerable.Range(0, Draws).Select(draw => Variances(t => errors[t, draw])).ToList();
                var (part, whole) = Variances(_ => 0);
                double value = part / whole;
                return new(value, Math.Min(value, drawn.Select(v => v.Part / v.Whole).Quantile(0.025)), Math.Clamp(drawn.Select(v => (v.Part + unexplained) / v.Whole).Quantile(0.975), value, 1));
            }

            foreach (var (v, (_, parameter)) in swept.Index())
            {
                yield return new(output.Name, parameter.Name, ShareOf(term => term[v] > 0 && term.Sum() == term[v]), ShareOf(term => term[v] > 0));
            }
        }
    }

    /// <summary>A range is uniform on its own scale, and a list's values are equally likely.</summary>
    private static double[][] Table(Parameter parameter, double[] values)
    {
        double OnScale(double value) => parameter.IsLogarithmic && parameter.Values is null ? Math.Log(value) : value;
        GaussRule rule = parameter.Values is { } list ? new([.. list], [.. list.Select(_ => 1.0)]) : GaussRule.Over(new(OnScale(parameter.At(0)), OnScale(parameter.At(1))), 32);
        var polynomials = OrthonormalPolynomials.Under(rule.Nodes, rule.Weights, Math.Min(values.Distinct().Count() - 1, (int)(2 * Math.Sqrt(values.Length))));
        return polynomials.At(Array.ConvertAll(values, OnScale), polynomials.A.Length);
    }
}
