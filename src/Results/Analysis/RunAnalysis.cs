using VmlfnSweep.Solver.Numerics;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Sampling;

namespace VmlfnSweep.Results.Analysis;

/// <summary>A design of the Pareto front, with its direct solve if it has had one.</summary>
/// <param name="IsConfirmed">Whether that solve meets the constraints; null if there is none.</param>
internal sealed record ParetoRow(ResultRow Row, ResultRow? Direct, bool? IsConfirmed);

/// <summary>What a run's rows say.</summary>
/// <param name="Front">Null if the study has no objectives.</param>
internal sealed record Findings(SensitivityRow[] Sensitivities, ParetoRow[]? Front, long Feasible);

/// <summary>Gathers what the analysis needs as rows are committed, in memory that does not grow with their number.</summary>
internal sealed class RunAnalysis(Study study)
{
    private const int SampledRows = 4096;
    private const int ConfirmedDesigns = 6;

    private readonly SeededNumbers lottery = new(0x50B01);
    private readonly List<ResultRow> sample = [];
    private readonly ParetoFront front = new(study);

    /// <summary>The best designs that only the surrogate has vouched for.</summary>
    public IEnumerable<long> ToConfirm => front.Highlights(ConfirmedDesigns).Where(row => row.Method != ResultRow.Direct).Select(row => row.Point);

    public void Add(IReadOnlyList<ResultRow> rows)
    {
        double chance = (double)SampledRows / study.Sweep.Count;
        sample.AddRange(rows.Where(row => row.Status != Status.Failed && lottery.Uniform(row.Point, 0) < chance));
        front.Add(rows);
    }

    /// <summary>A file's designs follow no known distribution, so they have no Sobol indices.</summary>
    public Findings Conclude(IReadOnlyList<ResultRow> confirmations)
    {
        Dictionary<long, ResultRow> direct = confirmations.ToDictionary(row => row.Point);
        ParetoRow WithDirect(ResultRow row) => (row.Method == ResultRow.Direct ? row : direct.GetValueOrDefault(row.Point)) is { } solved
            ? new(row, solved, front.FeasibleAmong([solved]).Any())
            : new(row, null, null);
        return new(
            study.Sweep.Sampler == Sampler.File ? [] : [.. Sensitivity.Of(study, [.. sample.OrderBy(row => row.Point)])],
            study.Exploration.Objectives.Count == 0 ? null : [.. front.Rows.Select(WithDirect)],
            front.Feasible);
    }
}
