using VmlfnSweep.Solver.Layered.Meshes;
using VmlfnSweep.Solver.Layered.Spaces;

namespace VmlfnSweep.Solver.Layered.Estimates;

/// <summary>The largest error anywhere in the body.</summary>
internal sealed class FieldEstimate : IErrorEstimate
{
    // An edge that is not resolved misstates the resistance of the whole path, which shifts the field by its share of the energy.
    // That share falls slowly, so more of it is left than the gap shows.
    private const double ShiftPerEnergy = 1.1;

    private readonly TwoLevels levels;
    private readonly double shift;

    /// <param name="weights">Of <see cref="ErrorWeights"/>, for the richer space.</param>
    /// <param name="answer">The field that is reported, if the iteration left it short of the richer level.</param>
    public FieldEstimate(TwoLevels levels, double[] weights, IEnumerable<HotSpot> spots, LayeredField? answer = null)
    {
        this.levels = levels;
        Measure = new(levels.Physics, levels.Form, levels.Fine, weights);
        shift = ShiftPerEnergy * GapEnergy.Of(levels, []).Share;
        GapError = Math.Max(Measure.WeightedSize(levels.Gap), shift);
        Error = double.Hypot(GapError, spots.Select(ShareOf).DefaultIfEmpty().Max()) + (answer is null ? 0 : Measure.DistanceTo(answer));
    }

    public FieldMeasure Measure { get; }

    /// <summary>The richer field, iterated until it has settled everywhere.</summary>
    public LayeredField Settled => levels.Fine;

    public double Error { get; }

    public double GapError { get; }

    public double[] Scales => Measure.Scales;

    public double ShareOf(HotSpot spot) => spot.Rise / Scales[0];

    /// <summary>Each node is loaded by its excess of error. For a shift of the whole field, the adjoint is the field itself.</summary>
    public Culprits Above(double goal)
    {
        if (shift == GapError) return new(levels.Fine.Weights, Measure.Weights);
        double allowed = 0.9 * Math.Min(goal, 0.8 * GapError);
        double[] forces = levels.Space.NewVector();
        for (int c = 0, n = 0; c < Scales.Length; c++)
        {
            for (int node = 0; node < levels.Space.Size; node++, n++)
            {
                double error = Math.Abs(levels.Gap[n]) * Measure.Weights[node] / Scales[c];
                forces[n] = Math.CopySign(Math.Max(0, error - allowed), levels.Gap[n]);
            }
        }

        return Culprits.LoadedBy(forces, levels, Measure.Weights);
    }
}
