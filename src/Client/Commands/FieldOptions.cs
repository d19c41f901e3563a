using System.CommandLine;
using VmlfnSweep.Results;

namespace VmlfnSweep.Client.Commands;

/// <summary>Where a command is asked to show the fields. With neither path, it is not.</summary>
internal sealed record FieldRequest(string? PointsPath, string? VtkPath)
{
    public bool IsEmpty => PointsPath is null && VtkPath is null;
}

/// <summary>--at and --vtk.</summary>
internal sealed class FieldOptions
{
    private readonly Option<string?> at = new("--at")
    {
        HelpName = "POINTS.csv",
        Description = "Print the fields at these points (columns x, y, z) as CSV.",
    };

    private readonly Option<string?> vtk = new("--vtk")
    {
        HelpName = "FILE",
        Description = "Also write the fields for ParaView, to a .vtu or .vtk file.",
    };

    public FieldOptions(Command command)
    {
        command.Add(at);
        command.Add(vtk);
    }

    public FieldRequest Read(ParseResult parsed)
    {
        var request = new FieldRequest(parsed.GetValue(at), parsed.GetValue(vtk));
        if (request.VtkPath is not null) VtkFile.CheckName(request.VtkPath);
        return request;
    }
}
