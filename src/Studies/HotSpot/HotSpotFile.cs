using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>One of HotSpot's text files: fields between blanks, with blank lines and # lines left out.</summary>
internal sealed class HotSpotFile
{
    private static readonly char[] Separators = [' ', '\t', ';', '\u00A0'];

    private readonly NumberCells cells = new();

    public HotSpotFile(string path, Location? namedAt, Diagnostics diagnostics)
    {
        Path = path;
        string[] lines = InputFile.Decode(InputFile.Read(path, namedAt: namedAt), path, diagnostics).Split('\n');
        Lines = [.. lines
            .Select((line, i) => (At: new Location(path, i + 1), Fields: line.Split(Separators, StringSplitOptions.RemoveEmptyEntries).Select(field => field.Trim('"')).ToArray()))
            .Where(line => line.Fields.Length > 0 && !DelimitedText.IsComment(line.Fields[0]))];
        if (Lines.Count > 0 && Lines[^1].At.Line == lines.Length)
        {
            diagnostics.Warn(Lines[^1].At, "the last line has no newline. It is read here, but HotSpot itself would drop it.");
        }
    }

    public string Path { get; }

    public IReadOnlyList<(Location At, string[] Fields)> Lines { get; }

    public double Number(string text, Location at, string what) => cells.Read(text, at, what);

    public double Positive(string text, Location at, string what) =>
        Number(text, at, what) is > 0 and var value ? value : throw new InputException(at, $"{what} is {text}, but must be greater than 0.");

    /// <summary>Call after the last number.</summary>
    public void CheckDecimalMarks() => cells.CheckDecimalMarks();
}
