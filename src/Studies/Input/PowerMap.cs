namespace VmlfnSweep.Studies.Input;

/// <summary>Watts per tile, row by row from the lowest y.</summary>
internal sealed record PowerMap(double[] Watts, int Columns, IReadOnlyList<string> Warnings)
{
    public static PowerMap Read(byte[] bytes, string name)
    {
        string text = InputFile.Decode(bytes, name);
        char delimiter = DelimitedText.Delimiters.MaxBy(mark =>
            DelimitedText.Records(text, mark).Take(30).Sum(record => record.Fields.Count(NumberCells.IsNumber)));

        // "1,5;2,5" splits into as many numbers at its commas as at its semicolon, so the first delimiter that leaves only numbers wins.
        foreach (char mark in DelimitedText.Delimiters)
        {
            if (DelimitedText.Records(text, mark).Take(30).Any(record => record.Fields.Length > 1 && record.Fields.All(NumberCells.IsNumber)))
            {
                delimiter = mark;
                break;
            }
        }

        var (cells, watts, warnings) = (new NumberCells(), new List<double>(), new List<string>());
        int columns = 0;
        foreach (var (line, fields) in DelimitedText.Records(text, delimiter).SkipWhile(record => !record.Fields.Any(NumberCells.IsNumber)))
        {
            var at = new Location(name, line);
            if (columns == 0) columns = fields.Length;
            if (fields.Length != columns) throw new InputException(at, $"this row has {fields.Length} tiles but the first has {columns}. Every row needs the same number.");
            for (int i = 0; i < columns; i++) watts.Add(cells.Read(fields[i], at, $"the power in column {i + 1}"));
            if (watts.Count == columns && columns > 3 && watts[0] is 0 or 1 && watts.Select((w, i) => w - i).All(first => first == watts[0]))
            {
                warnings.Add($"{at}: this row counts upwards like a header, but it is read as watts. Remove it if it numbers the columns.");
            }
        }

        cells.CheckDecimalMarks();
        return columns > 0 ? new([.. watts], columns, warnings) : throw new InputException(new Location(name), "a power map needs rows of numbers, in watts per tile.");
    }
}
