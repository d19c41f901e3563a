using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>One of HotSpot's text files: fields between blanks, with blank lines and # lines left out.</summary>
internal sealed class HotSpotFile
{
    private static readonly char[] Separators = [' ', '\t', ';', '\u00A0'];

    private readonly NumberCells cells = new();
    private readonly Diagnostics diagnostics;

    public HotSpotFile(string path, Location? namedAt, Diagnostics diagnostics)
    {
        (Path, this.diagnostics) = (path, diagnostics);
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

    /// <summary>The lines of a floorplan or a trace, which a spreadsheet may have saved with commas between the fields. The last line shows whether it has.</summary>
    public List<(Location At, string[] Fields)> Table()
    {
        static string[] AtCommas(string[] fields) => [.. fields.SelectMany(field => field.Split(',', StringSplitOptions.RemoveEmptyEntries)).Select(field => field.Trim('"'))];
        static int Numbers(string[] fields) => fields.Count(NumberCells.IsNumber);
        bool hasCommas = Lines is [.., var (_, last)] && Numbers(last) <= 1 && Numbers(AtCommas(last)) > 2;
        return hasCommas ? [.. Lines.Select(line => (line.At, Fields: AtCommas(line.Fields))).Where(line => line.Fields.Length > 0)] : [.. Lines];
    }

    /// <summary>Removes a title from the top of a table, and says so.</summary>
    public void DropTitle(List<(Location At, string[] Fields)> table, int lines)
    {
        if (lines <= 0) return;
        diagnostics.Warn(table[0].At, $"{(lines == 1 ? "this line is" : $"{lines} lines from here are")} passed over as a title.");
        table.RemoveRange(0, lines);
    }

    public double Number(string text, Location at, string what) => cells.Read(text, at, what);

    public double Positive(string text, Location at, string what) =>
        Number(text, at, what) is > 0 and var value ? value : throw new InputException(at, $"{what} is {text}, but must be greater than 0.");

    /// <summary>Call after the last number.</summary>
    public void CheckDecimalMarks() => cells.CheckDecimalMarks();
}
