using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Layered;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;

namespace VmlfnSweep.Solver.RandomBasis;

/// <summary>
/// The error of the paper's basis, measured against the layered basis. More sine features would be no test: where they cannot bend
/// inside a thin layer, twice as many agree on the same wrong answer.
/// </summary>
internal static class ReferenceCheck
{
    // Once the verdict is safe, the reference is refined only to sharpen the figure, and only while that is cheap.
    private const double Safe = 0.3;
    private const double Sharpest = 0.01;
    private const int CheapUnknowns = 20_000;

    /// <summary>The distance to the reference combined with the reference's own error, and the resolution that the reference needed.</summary>
    public static (double Estimate, Resolution Reference) Of(Design design, IReadOnlyList<IField> fields, Resolution start, Workspace workspace)
    {
        double tolerance = design.Settings.Tolerance;
        var known = new Dictionary<Stage, double>();
        double Distance(LayeredSolve solve) =>
            solve.Stages.Zip(fields, (stage, field) => known.TryGetValue(stage, out double distance) ? distance : known[stage] = stage.Gap.Measure.DistanceTo(field)).Max();
        LayeredSolve reference = new LayeredSolve(design, start, Safe * tolerance, workspace).RefinedUntil(solve =>
        {
            bool isCheap = solve.Stages.All(stage => stage.Features * stage.Form.Components * stage.Form.Components < CheapUnknowns);
            return Math.Max(Distance(solve) / 2, (isCheap && design.Physics.Count == 1 ? Sharpest : Safe) * tolerance);
        });
        return (double.Hypot(Distance(reference), reference.Estimate), reference.Resolution);
    }
}
