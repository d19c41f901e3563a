using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>A block of a floorplan, in metres. It has a conductivity if its line gave a resistivity.</summary>
internal sealed record FloorplanUnit(string Name, Interval X, Interval Y, double? Conductivity);

/// <summary>A .flp file, shifted so that its bounding box starts at the origin.</summary>
internal sealed record Floorplan(string Path, IReadOnlyList<FloorplanUnit> Units)
{
    private static readonly string[] Columns = ["name", "width", "height", "left", "bottom"];

    public double Width { get; } = Units.Max(unit => unit.X.Hi);

    public double Height { get; } = Units.Max(unit => unit.Y.Hi);

    public static Floorplan Read(HotSpotFile file)
    {
        var units = new List<FloorplanUnit>();
        foreach (var (at, fields) in BlockLines(file))
        {
            // "name name number" is wiring for HotSpot's floorplanner.
            if (fields is [_, var other, var weight] && !NumberCells.IsNumber(other) && NumberCells.IsNumber(weight)) continue;
            string[] numbers = [.. fields.Skip(1).TakeWhile(NumberCells.IsNumber)];
            string name = Diagnostics.Quote(fields[0]);
            if (numbers.Length is not (4 or 6))
            {
                throw new InputException(at, $"{name} is followed by {numbers.Length} numbers. A block has width, height, left and bottom, then optionally heat capacity and resistivity.");
            }

            double width = file.Positive(numbers[0], at, $"the width of {name}"), height = file.Positive(numbers[1], at, $"the height of {name}");
            double left = file.Number(numbers[2], at, "left"), bottom = file.Number(numbers[3], at, "bottom");
            double? conductivity = numbers.Length == 6 ? 1 / file.Positive(numbers[5], at, $"the resistivity of {name}") : null;
            units.Add(new(fields[0], new(left, left + width), new(bottom, bottom + height), conductivity));
        }

        file.CheckDecimalMarks();
        if (units.Count == 0) throw new InputException(new Location(file.Path), "this floorplan has no blocks.");
        double x = units.Min(unit => unit.X.Lo), y = units.Min(unit => unit.Y.Lo);
        return new(file.Path, [.. units.Select(unit => unit with { X = new(unit.X.Lo - x, unit.X.Hi - x), Y = new(unit.Y.Lo - y, unit.Y.Hi - y) })]);
    }

    /// <summary>What follows any title. If that ends with a header that names the columns, they are put in HotSpot's order.</summary>
    private static List<(Location At, string[] Fields)> BlockLines(HotSpotFile file)
    {
        List<(Location At, string[] Fields)> table = file.Table();
        int title = table.FindIndex(line => line.Fields.Count(NumberCells.IsNumber) > 1);
        string[] header = title > 0 ? table[title - 1].Fields : [];
        int[] places = [.. Columns.Select(name => Array.FindIndex(header, heading => heading.Contains(name, StringComparison.OrdinalIgnoreCase)))];
        bool isHeader = !places.Contains(-1) && places.Distinct().Count() == header.Length;
        if (isHeader) table.RemoveAt(--title);
        file.DropTitle(table, title);
        return isHeader ? table.ConvertAll(line => line.Fields.Length == places.Length ? (line.At, Array.ConvertAll(places, place => line.Fields[place])) : line) : table;
    }
}
