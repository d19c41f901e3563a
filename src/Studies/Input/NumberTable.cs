namespace VmlfnSweep.Studies.Input;

/// <summary>The wanted columns of a table with a header, and the names of the columns that were passed over.</summary>
/// <param name="Lines">Each row's line in a text file; empty for Parquet.</param>
internal sealed record NumberTable(IReadOnlyDictionary<string, double[]> Columns, IReadOnlyList<string> Others, IReadOnlyList<int> Lines)
{
    private const int HeaderSearchRecords = 30;

    public int Rows => Columns.Values.First().Length;

    /// <summary>Reads CSV or Parquet. At least one wanted column must be there, with at least one row.</summary>
    public static NumberTable Read(byte[] bytes, string name, IReadOnlyList<string> wanted)
    {
        NumberTable table = bytes.AsSpan().StartsWith("PAR1"u8) ? ParquetTable.Read(bytes, name, wanted) : ReadText(DelimitedText.Decode(bytes, name), name, wanted);
        return table.Rows > 0 ? table : throw new InputException(new Location(name), "there is a header but no rows.");
    }

    /// <summary>For each wanted name that the header has, its column. Case matters only where it tells two wanted names apart.</summary>
    public static Dictionary<string, int> Match(IReadOnlyList<string> header, IReadOnlyList<string> wanted, Location at)
    {
        var found = new Dictionary<string, int>();
        for (int column = 0; column < header.Count; column++)
        {
            if (NameOf(header[column], wanted) is { } name && !found.TryAdd(name, column))
            {
                throw new InputException(at, $"two columns are named {Diagnostics.Quote(name)}. Keep one.");
            }
        }

        return found.Count > 0 ? found : throw new InputException(at, $"no header names the columns. Start with a line such as {string.Join(",", wanted)}");
    }

    private static string? NameOf(string heading, IReadOnlyList<string> wanted) =>
        wanted.Contains(heading) ? heading : wanted.Where(name => name.Equals(heading, StringComparison.OrdinalIgnoreCase)).ToList() is [var only] ? only : null;

    private static NumberTable ReadText(string text, string name, IReadOnlyList<string> wanted)
    {
        // The header is the record, under any delimiter, that names the most wanted columns and then fits the record after it.
        var (delimiter, headerLine, header, _) = DelimitedText.Delimiters
            .SelectMany(mark =>
            {
                var records = DelimitedText.Records(text, mark).Take(HeaderSearchRecords).ToList();
                return records.Select((record, i) => (mark, record.Line, record.Fields, Fits: i + 1 < records.Count && records[i + 1].Fields.Any(NumberCells.IsNumber)));
            })
            .DefaultIfEmpty((',', 0, [], false))
            .MaxBy(candidate => (candidate.Item3.Count(field => NameOf(field, wanted) is not null), candidate.Item4));

        Dictionary<string, int> found = Match(header, wanted, new Location(name, headerLine));
        Dictionary<string, List<double>> columns = found.ToDictionary(pair => pair.Key, _ => new List<double>());
        var (cells, lines) = (new NumberCells(), new List<int>());
        foreach (var (line, fields) in DelimitedText.Records(text, delimiter).Where(record => record.Line > headerLine))
        {
            var at = new Location(name, line);
            if (fields.Length > header.Length)
            {
                throw new InputException(at, $"this row has {fields.Length} values but the header names {header.Length}. With decimal commas, separate the values by semicolons.");
            }

            foreach (var (key, column) in found) columns[key].Add(cells.Read(column < fields.Length ? fields[column] : "", at, key));
            lines.Add(line);
        }

        cells.CheckDecimalMarks();
        return new(columns.ToDictionary(pair => pair.Key, pair => pair.Value.ToArray()), [.. header.Where((h, i) => h != "" && !found.ContainsValue(i))], lines);
    }
}
