using System.Collections;
using VmlfnSweep.Results;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Grains.Coordination;

/// <summary>Which designs have their row, and the finished rows that wait for the next commit. The store is the truth.</summary>
internal sealed class Ledger(IRunStore store, Study study)
{
    private readonly BitArray finished = new((int)study.Sweep.Count);
    private List<ResultRow> rows = [];
    private List<ScanRow>? scans;

    /// <summary>Of the committed rows.</summary>
    public RunTally Tally { get; private set; } = RunTally.Empty(study.Outputs.Count);

    public long Finished { get; private set; }

    public long Resumed { get; private set; }

    public bool Has(long point) => finished[(int)point];

    public async Task ResumeAsync()
    {
        await foreach (IReadOnlyList<ResultRow> part in store.ReadRowsAsync())
        {
            foreach (ResultRow row in part)
            {
                if (!Mark(row.Point)) throw new InputException(new Location("results"), $"point {row.Point} is there twice. Remove the part that was copied in.");
            }

            Tally = Tally.With(part);
        }

        Resumed = Finished;
    }

    public void Add(ResultRow row)
    {
        if (Mark(row.Point)) rows.Add(row);
    }

    public void Add(IEnumerable<ScanRow> scan) => (scans ??= []).AddRange(scan);

    /// <summary>Scans go first, so that no committed design lacks its scan. Commits must not overlap.</summary>
    public async Task CommitAsync()
    {
        var (newRows, newScans) = (rows, scans);
        (rows, scans) = ([], null);
        if (newScans is not null) await Task.Run(() => Retries.Storage.RunAsync(() => store.CommitScanAsync(newScans)));
        if (newRows.Count == 0) return;
        await Task.Run(() => Retries.Storage.RunAsync(() => store.CommitRowsAsync(newRows)));
        Tally = Tally.With(newRows);
    }

    public Task CompleteAsync() => Task.Run(() => Retries.Storage.RunAsync(() => store.CompleteAsync(Tally)));

    private bool Mark(long point)
    {
        if (Has(point)) return false;
        finished[(int)point] = true;
        Finished++;
        return true;
    }
}
