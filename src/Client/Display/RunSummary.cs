using VmlfnSweep.Grains;
using VmlfnSweep.Results;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Reading;

namespace VmlfnSweep.Client.Display;

/// <summary>The closing words of a run.</summary>
internal static class RunSummary
{
    public static ExitCode Print(Study study, RunProgress end, string folder, TimeSpan elapsed, Terminal terminal)
    {
        RunTally tally = end.Tally;
        if (end.Phase != RunPhase.Done)
        {
            terminal.Say(end.Phase == RunPhase.Refused ? end.Failure! : $"vmlfn: {end.Failure ?? "interrupted."}");
            if (end.Phase == RunPhase.Refused) return ExitCode.BadInput;
            terminal.Say($"{tally.Rows:N0} of {Wording.Count(end.Designs, "design")} are saved in {folder}. Run the same command to resume.");
            return end.Phase == RunPhase.Cancelled ? ExitCode.Interrupted : ExitCode.EnvironmentFailed;
        }

        string resumed = end.Resumed == 0 ? "" : $" ({end.Resumed:N0} were already there)";
        terminal.Print(
            $"{study.Name}: {Wording.Count(tally.Rows, "design")} in {Wording.Duration(elapsed.TotalSeconds)}{resumed}: " +
            $"{tally.Rows - tally.Failed - tally.Inaccurate:N0} ok, {tally.Inaccurate:N0} inaccurate, {tally.Failed:N0} failed.");
        if (end.Selected is { } selected) terminal.Print($"The scan selected {Wording.Resolution(selected.Features, selected.Omega)}.");
        if (tally.WorstEstimate is { } worst) terminal.Print($"The largest error estimate is {100 * worst:G2} %.");
        foreach (var (o, output) in study.Outputs.Index().Where(pair => double.IsFinite(tally.Lowest[pair.Index])))
        {
            string range = tally.Lowest[o] == tally.Highest[o] ? $"{tally.Lowest[o]:G6}" : $"{tally.Lowest[o]:G6} to {tally.Highest[o]:G6}";
            terminal.Print($"  {output.Name}: {range} {output.Unit}".TrimEnd());
        }

        foreach (ResultRow row in tally.Examples.OrderByDescending(row => row.Status)) terminal.Warn($"point {row.Point} ({Words<Status>.Of(row.Status)}): {row.Message}");
        terminal.Print($"Results: {Path.Combine(folder, "results", "*.parquet")}");
        return tally.Failed > 0 ? ExitCode.DesignsFailed : ExitCode.Done;
    }
}
