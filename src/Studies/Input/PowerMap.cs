namespace VmlfnSweep.Studies.Input;

/// <summary>Watts per tile, row by row from the lowest y.</summary>
internal sealed record PowerMap(double[] Watts, int Columns, IReadOnlyList<string> Warnings)
{
    public static PowerMap Read(byte[] bytes, string name)
    {
        string text = DelimitedText.Decode(bytes, name);
        char delimiter = DelimiterOf(text);
        var (cells, watts, warnings) = (new NumberCells(), new List<double>(), new List<string>());
        int columns = 0;
        foreach (var (line, fields) in DelimitedText.Records(text, delimiter).SkipWhile(record => !record.Fields.Any(NumberCells.IsNumber)))
        {
            var at = new Location(name, line);
            if (columns == 0) Limits.Check(Math.Min(text.Length / 2, (long)fields.Length * text.AsSpan().Count('\n')), Limits.Tiles, "tiles", new(name));
            if (columns == 0) columns = fields.Length;
            if (fields.Length != columns) throw new InputException(at, $"this row has {fields.Length} tiles but the first has {columns}. Every row needs the same number.");
            for (int i = 0; i < columns; i++) watts.Add(cells.Read(fields[i], at, $"the power in column {i + 1}"));
            if (watts.Count == columns && columns > 3 && watts[0] is 0 or 1 && watts.Select((w, i) => w - i).All(first => first == watts[0]))
            {
                warnings.Add($"{at}: this row counts upwards like a header, but it is read as watts. Remove it if it numbers the columns.");
            }
        }

        if (delimiter != ' ' && (text + '\n').Contains($"{delimiter}\n", StringComparison.Ordinal))
        {
            warnings.Add($"{name}: empty rows and empty cells at the end of a row are left out, which leaves {columns} columns. Write 0 for a tile with no power.");
        }

        cells.CheckDecimalMarks();
        return columns > 0 ? new([.. watts], columns, warnings) : throw new InputException(new Location(name), "a power map needs rows of numbers, in watts per tile.");
    }

    /// <summary>The first that splits a row into nothing but numbers; failing that, the one that yields the most numbers.</summary>
    private static char DelimiterOf(string text) => DelimitedText.Delimiters.MaxBy(mark =>
    {
        string[][] rows = [.. DelimitedText.Records(text, mark).Take(30).Select(record => record.Fields)];
        return rows.Any(row => row.Length > 1 && row.All(NumberCells.IsNumber)) ? int.MaxValue : rows.Sum(row => row.Count(NumberCells.IsNumber));
    });
}
