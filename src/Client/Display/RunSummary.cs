using VmlfnSweep.Grains;
using VmlfnSweep.Results;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Surrogates;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Reading;

namespace VmlfnSweep.Client.Display;

/// <summary>The closing words of a run.</summary>
internal static class RunSummary
{
    private const double WorthNaming = 0.05;
    private const int MostNamed = 4;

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
        if (end.Check is { } check) PrintCheck(check, tally, terminal);
        if (end.Warning is not null) terminal.Warn(end.Warning);
        string judged = study.DefaultDesign.Settings.Accuracy == AccuracyGoal.Outputs ? " It is of the outputs, not the whole field." : "";
        if (tally.WorstEstimate is { } worst) terminal.Print($"The largest error estimate is {100 * worst:G3} %.{judged}");
        foreach (var (o, output) in study.Outputs.Index().Where(pair => double.IsFinite(tally.Lowest[pair.Index])))
        {
            string range = tally.Lowest[o] == tally.Highest[o] ? $"{tally.Lowest[o]:G6}" : $"{tally.Lowest[o]:G6} to {tally.Highest[o]:G6}";
            string causes = string.Join(", ", end.Sensitivities.Where(row => row.Output == output.Name && row.Total.Value >= WorthNaming)
                .OrderByDescending(row => row.Total.Value).Take(MostNamed).Select(row => $"{row.Parameter} ({100 * row.Total.Value:F0} %)"));
            terminal.Print($"  {output.Name}: {range} {output.Unit}".TrimEnd() + (causes.Length == 0 ? "" : $"; it depends most on {causes}"));
        }

        if (end.Best is { } best) PrintBest(study, best, terminal);
        foreach (ResultRow row in tally.Examples.OrderByDescending(row => row.Status)) terminal.Warn($"point {row.Point} ({Words<Status>.Of(row.Status)}): {row.Message}");
        terminal.Print($"Results: {Path.Combine(folder, "results", "*.parquet")}");
        return tally.Failed > 0 ? ExitCode.DesignsFailed : ExitCode.Done;
    }

    private static void PrintCheck(SurrogateCheck check, RunTally tally, Terminal terminal)
    {
        static string AtMost(double share) => $"{Math.Max(100 * share, 0.001):G3} %";
        string verdict = check.Designs == 0
            ? "It answered for none of the designs that were held out to check it."
            : $"Checked against {Wording.Count(check.Designs, "direct solve")} held out of its build, " +
              $"its fields differ by at most {AtMost(check.FieldError)} and its outputs by {AtMost(check.OutputError)}.";
        terminal.Print($"The surrogate has {Wording.Count(check.Snapshots, "snapshot")}. {verdict}");
        if (check.Covered < check.Designs) terminal.Warn($"its own estimate fell short on {check.Designs - check.Covered} of those, so every estimate has been raised to cover them.");
        foreach (string note in check.Notes) terminal.Warn(note);
        if (tally.Direct > 0) terminal.Print($"It could not answer for {Wording.Count(tally.Direct, "design")}, which went to the direct solver.");
    }

    private static void PrintBest(Study study, BestDesigns best, Terminal terminal)
    {
        if (best.Leader is not { } leader)
        {
            terminal.Print("No design meets the constraints.");
            return;
        }

        ResultRow row = leader.IsConfirmed == true ? leader.Direct! : leader.Row;
        string trust = leader.Row.Method == ResultRow.Direct ? "" : leader.IsConfirmed == true ? ", confirmed by a direct solve" : ", not confirmed by a direct solve";
        terminal.Print($"The Pareto front has {best.OnFront:N0} of {Wording.Count(best.Feasible, "feasible design")}. The best by {study.Exploration.Objectives[0].Name} is point {row.Point}{trust}:");
        terminal.Print("  " + string.Join(", ", study.Parameters.Zip(row.Parameters).Where(pair => study.Sweep.Varied.Contains(pair.First.Name)).Select(pair => $"{pair.First.Name} = {pair.Second:G6}")));
        terminal.Print("  " + string.Join(", ", study.Outputs.Zip(row.Outputs, (output, value) => $"{output.Name} = {value:G6} {output.Unit}".TrimEnd())));
        if (best.Rejected > 0) terminal.Warn($"solved directly, {Wording.Count(best.Rejected, "design")} of the front missed a constraint. See 'confirmed' in pareto.parquet.");
    }
}
