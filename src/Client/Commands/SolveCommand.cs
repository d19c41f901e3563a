using System.CommandLine;
using VmlfnSweep.Client.Display;
using VmlfnSweep.Results;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Solver.Reuse;
using VmlfnSweep.Solver.Scan;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn solve: the default design, on all cores, with no silo.</summary>
internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", "Solve the default design and print its outputs as name=value.");
        var (fields, study, compute) = (new FieldOptions(command), new StudyOptions(command), new ComputeOptions(command));
        command.SetAction((parsed, cancellation) => compute.RunAsync(
            parsed, terminal, (workspace, output) => Solve(study.Load(parsed, output), fields.Read(parsed), workspace, output), cancellation));
        return command;
    }

    private static ExitCode Solve(Study study, FieldRequest fields, Workspace workspace, Terminal terminal)
    {
        Design design = study.DefaultDesign;
        var points = fields.PointsPath is null ? null : PointList.Read(fields.PointsPath, design);
        design = design with { Probes = [.. design.Probes, .. points?.Select(point => point.Metres) ?? []] };
        Solution solution = ResolutionScan.Solve(design, workspace);
        ResultRow row = DesignEvaluation.RowOf(study, 0, study.Defaults, solution);
        terminal.Say($"Solved with {Wording.Resolution(row.Features, row.OmegaMax)} on {workspace.Device.Name}. The error estimate is {100 * row.ErrorEstimate:G3} %.");
        if (!fields.IsEmpty) terminal.Say(Wording.FieldAccuracy(DesignEvaluation.FieldErrorOf(solution), design.Settings));
        if (row.Message is not null) terminal.Warn(row.Message);
        if (points is null) ResultPrinter.PrintOutputs(study, row, terminal);
        else ResultPrinter.PrintFields(solution, points, terminal);
        if (fields.VtkPath is not null) VtkFile.Write(fields.VtkPath, solution);
        return ExitCode.Done;
    }
}
