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
        var at = new Option<string?>("--at") { HelpName = "POINTS.csv", Description = "Print the fields at these points (columns x, y, z) as CSV." };
        var vtk = new Option<string?>("--vtk") { HelpName = "FILE", Description = "Also write the fields for ParaView, to a .vtu or .vtk file." };
        var command = new Command("solve", "Solve the default design and print its outputs as name=value.") { at, vtk };
        var (study, compute) = (new StudyOptions(command), new ComputeOptions(command));
        command.SetAction((parsed, cancellation) =>
            compute.RunAsync(parsed, terminal, (workspace, output) => Solve(study.Load(parsed, output), parsed.GetValue(at), parsed.GetValue(vtk), workspace, output), cancellation));
        return command;
    }

    private static ExitCode Solve(Study study, string? pointsPath, string? vtkPath, Workspace workspace, Terminal terminal)
    {
        Design design = study.DefaultDesign;
        if (vtkPath is not null) VtkFile.CheckName(vtkPath);
        var points = pointsPath is null ? null : PointList.Read(pointsPath, design);
        design = design with { Probes = [.. design.Probes, .. points?.Select(point => point.Metres) ?? []] };
        Solution solution = ResolutionScan.Solve(design, workspace);
        ResultRow row = DesignEvaluation.RowOf(study, 0, study.Defaults, solution);
        terminal.Say($"Solved with {Wording.Resolution(row.Features, row.OmegaMax)} on {workspace.Device.Name}. The error estimate is {100 * row.ErrorEstimate:G3} %.");
        if (row.Message is not null) terminal.Warn(row.Message);
        if (points is null) ResultPrinter.PrintOutputs(study, row, terminal);
        else ResultPrinter.PrintFields(solution, points, terminal);
        if (vtkPath is not null) VtkFile.Write(vtkPath, solution);
        return ExitCode.Done;
    }
}
