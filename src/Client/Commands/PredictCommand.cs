using System.CommandLine;
using VmlfnSweep.Client.Display;
using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Results;
using VmlfnSweep.Results.Surrogates;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Expressions;
using VmlfnSweep.Studies.Input;
using VmlfnSweep.Studies.Reading;
using VmlfnSweep.Studies.Sampling;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn predict: outputs or fields from a saved surrogate.</summary>
internal sealed class PredictCommand(Predictor predictor, Workspace workspace, Terminal terminal)
{
    private const int DesignsPerRange = 4800;

    private readonly Study study = predictor.Study;

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A run's folder, or its surrogate.vmlfn." };
        var settings = new Option<string[]>("--set") { HelpName = "NAME=VALUE", Description = "Set a parameter. Repeatable." };
        var at = new Option<string?>("--at") { HelpName = "POINTS.csv", Description = "Print the fields at these points (columns x, y, z) as CSV." };
        var designs = new Option<string?>("--points") { HelpName = "DESIGNS.csv", Description = "Predict each design of this file, and print CSV." };
        var command = new Command("predict", "Answer from a run's saved surrogate.") { folder, settings, at, designs };
        var compute = new ComputeOptions(command);
        command.SetAction((parsed, cancellation) => compute.RunAsync(
            parsed,
            terminal,
            (workspace, output) =>
            {
                var file = SurrogateFile.Read(parsed.GetRequiredValue(folder));
                return new PredictCommand(new(file, Study.From(file.Source)), workspace, output).Run(parsed.GetValue(settings) ?? [], parsed.GetValue(designs), parsed.GetValue(at));
            },
            cancellation));
        return command;
    }

    private static (string Name, double Value) ReadSetting(string setting)
    {
        var at = new Location($"--set {Diagnostics.Printable(setting)}");
        return setting.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var text] && ExpressionParser.ParseNumber(text, at).InKelvin.Bind(_ => null) is Constant value
            ? (name, value.Value)
            : throw new InputException(at, "write it as NAME=NUMBER, such as k=45.");
    }

    private ExitCode Run(string[] settings, string? designsPath, string? pointsPath)
    {
        Sweep sweep = ReadDesigns(settings, designsPath);
        if (designsPath is not null && pointsPath is null) return PrintRows(sweep);
        for (long point = 0; point < sweep.Count; point++)
        {
            double[] values = predictor.ValuesOf(sweep, point, default);
            var points = pointsPath is null ? null : PointList.Read(pointsPath, study.DesignAt(values));
            var (solution, row) = predictor.Solve(point, values, points?.Select(place => place.Metres) ?? [], workspace);
            if (row.Message is not null) terminal.Warn(row.Message);
            if (points is null) ResultPrinter.PrintOutputs(study, row, terminal);
            else ResultPrinter.PrintFields(solution, points, terminal, designsPath is null ? null : point);
            if (points is not null && designsPath is null) terminal.Say($"The error estimate is {100 * row.ErrorEstimate:G3} %.");
        }

        return ExitCode.Done;
    }

    /// <summary>Every design is checked against the ranges before anything is printed.</summary>
    private Sweep ReadDesigns(string[] settings, string? path)
    {
        Dictionary<string, double> set = settings.Select(ReadSetting).GroupBy(setting => setting.Name).ToDictionary(group => group.Key, group => group.Last().Value);
        var one = Sweep.Single([.. set.Keys], [.. set.Values]);
        if (path is null)
        {
            predictor.ValuesOf(one, 0, new(set.Count == 0 ? "the default design" : "--set"));
            return one;
        }

        var diagnostics = new Diagnostics();
        Parameter[] settable = [.. study.Parameters.Where(parameter => parameter.Derivation is null)];
        var table = NumberTable.Read(InputFile.Read(path), path, [.. settable.Select(parameter => parameter.Name)]);
        Sweep listed = SweepReader.FromTable(table, new(path), [.. settable.Where(parameter => !set.ContainsKey(parameter.Name))], study.Pinned.Intersect(set.Keys).ToHashSet(), diagnostics);
        var sweep = new Sweep(Sampler.File, listed.Count, [.. one.Varied, .. listed.Varied], (point, p) => p < set.Count ? one.ValueOf(0, p) : listed.ValueOf(point, p - set.Count));
        for (int row = 0; row < table.Rows && diagnostics.ErrorCount < 100; row++) diagnostics.Try(() => predictor.ValuesOf(sweep, row, new(path, table.Lines.ElementAtOrDefault(row))));
        diagnostics.ThrowIfAny();
        foreach (string warning in diagnostics.Warnings) terminal.Warn(warning);
        return sweep;
    }

    private ExitCode PrintRows(Sweep given)
    {
        Sweep sweep = predictor.Completed(given);
        ResultPrinter.PrintHeader(study, terminal);
        bool anyFailed = false;
        for (long first = 0; first < sweep.Count; first += DesignsPerRange)
        {
            var (rows, defeats) = predictor.Predict(sweep, first, (int)Math.Min(DesignsPerRange, sweep.Count - first), workspace);
            var direct = new ResultRow[defeats.Length];
            ComputePool.For(defeats.Length, i => direct[i] = SolveDirectly(defeats[i].Point, study.ValuesOf(sweep, defeats[i].Point)));
            ResultPrinter.PrintRows(rows.Concat(direct).OrderBy(row => row.Point), terminal);
            anyFailed |= rows.Concat(direct).Any(row => row.Status == Status.Failed);
        }

        return anyFailed ? ExitCode.DesignsFailed : ExitCode.Done;
    }

    private ResultRow SolveDirectly(long point, double[] values)
    {
        try
        {
            return predictor.Solve(point, values, [], workspace).Row;
        }
        catch (Solver.SolveException error)
        {
            return DesignEvaluation.Failed(study, point, values, error);
        }
    }
}
