using VmlfnSweep.Results;
using VmlfnSweep.Solver;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Grains.Coordination;

/// <summary>Scans, then solves every design that the ledger lacks, with a bounded number in flight.</summary>
internal sealed class DirectSweep(Study study, Dispatcher dispatcher, Ledger ledger, int window)
{
    private Resolution? shared;

    public RunPhase Phase { get; private set; } = RunPhase.Scanning;

    public ScanRow? Selected { get; private set; }

    public async Task RunAsync(CancellationToken cancellation)
    {
        if (!study.DefaultDesign.Settings.Scan.PerPoint) await ScanSharedAsync();
        Phase = RunPhase.Solving;
        using IEnumerator<long> points = study.Sweep.WorkOrder(study.ChangesOnlyLoads).Where(point => !ledger.Has(point)).GetEnumerator();
        async Task Lane()
        {
            while (!cancellation.IsCancellationRequested && points.MoveNext())
            {
                ledger.Add(await (shared is null ? ScanAndSolveAsync(points.Current) : dispatcher.SolveAsync(points.Current, shared)));
            }
        }

        // A design that scans fans out further, so fewer of those are in flight.
        await foreach (Task lane in Task.WhenEach(Enumerable.Range(0, shared is null ? Math.Max(2, window / 8) : window).Select(_ => Lane()))) await lane;
    }

    private async Task ScanSharedAsync()
    {
        try
        {
            ScanResult scan = await ResolutionScan.RunAsync(study.ScanDesign, candidate => dispatcher.ScoreAsync(null, candidate));
            ScanRow[] rows = [.. DesignEvaluation.RowsOf(scan, study.Sweep.Sampler is null ? 0 : null)];
            ledger.Add(rows);
            (shared, Selected) = (scan.Chosen, Array.Find(rows, row => row.Selected));
        }
        catch (SolveException)
        {
            // The default design cannot be solved, but others may be: each scans for itself, and those that fail say why.
            ledger.Add(Enumerable.Empty<ScanRow>());
        }
    }

    private async Task<ResultRow> ScanAndSolveAsync(long point)
    {
        try
        {
            Design design = study.DesignAt(study.ValuesOf(point));
            ScanResult scan = await ResolutionScan.RunAsync(design, candidate => dispatcher.ScoreAsync(point, candidate));
            ledger.Add(DesignEvaluation.RowsOf(scan, point));
            ResultRow row = await dispatcher.SolveAsync(point, scan.Chosen);
            return row with { SolveSeconds = row.SolveSeconds + scan.Seconds };
        }
        catch (Exception error) when (error is InputException or SolveException)
        {
            await Task.Yield();
            return DesignEvaluation.Failed(study, point, error);
        }
    }
}
