using VmlfnSweep.Kernels.Threading;
using VmlfnSweep.Results;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.Reading;

namespace VmlfnSweep.Client.Display;

/// <summary>One design's results, in forms that a script can read.</summary>
internal static class ResultPrinter
{
    public static void PrintOutputs(Study study, ResultRow row, Terminal terminal)
    {
        foreach (var (output, value) in study.Outputs.Zip(row.Outputs)) terminal.Print($"{output.Name}={value:G10}");
        if (row.ErrorEstimate is { } estimate) terminal.Print($"error_estimate={estimate:G3}");
        terminal.Print($"status={Words<Status>.Of(row.Status)}");
    }

    public static void PrintFields(Solution solution, IReadOnlyList<(Point Given, Point Metres)> points, Terminal terminal)
    {
        Quantity[] quantities = [.. solution.Quantities];
        string[] lines = new string[points.Count];
        ComputePool.For(points.Count, i =>
        {
            var (given, metres) = points[i];
            lines[i] = $"{given.X},{given.Y},{given.Z},{string.Join(',', quantities.Select(quantity => $"{solution.At(quantity, metres):G10}"))}";
        });
        terminal.Out.WriteLine(string.Join(terminal.Out.NewLine, [$"x,y,z,{string.Join(',', quantities.Select(Words<Quantity>.Of))}", .. lines]));
    }
}
