using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>A .ptrace file, reduced to the steady power of each block: the plain mean of its column.</summary>
/// <param name="Watts">For each layer, a value for each block of its floorplan; zeros for a layer without power.</param>
internal sealed record PowerTrace(int Rows, double[][] Watts)
{
    /// <summary>The columns come in one group for each powered layer, in the layers' order, and in any order within a group.</summary>
    public static PowerTrace Read(HotSpotFile file, IReadOnlyList<DieLayer> layers, Diagnostics diagnostics)
    {
        // The names are on the line above the first of watts, unless they are numbers themselves.
        List<(Location At, string[] Fields)> table = file.Table();
        file.DropTitle(table, table.FindIndex(line => 2 * line.Fields.Count(NumberCells.IsNumber) >= table[^1].Fields.Length + 1) - 1);
        if (table.Count < 2) throw new InputException(new Location(file.Path), "a power trace needs a line of block names and at least one line of watts.");
        var (headerAt, names) = table[0];
        double[] means = new double[names.Length];
        foreach (var (at, fields) in table.Skip(1))
        {
            if (fields.Length != names.Length) throw new InputException(at, $"this line has {fields.Length} values, but line {headerAt.Line} names {names.Length} blocks.");
            for (int c = 0; c < names.Length; c++) means[c] += file.Number(fields[c], at, $"the power in column {c + 1}") / (table.Count - 1);
        }

        file.CheckDecimalMarks();
        double[][] watts = [.. layers.Select(layer => new double[layer.Floorplan.Units.Count])];
        int column = 0;
        foreach (var (number, layer) in layers.Index().Where(pair => pair.Item.IsPowered))
        {
            Floorplan plan = layer.Floorplan;
            Dictionary<string, Queue<int>> waiting = plan.Units.Index().GroupBy(pair => pair.Item.Name, pair => pair.Index, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(group => group.Key, group => new Queue<int>(group), StringComparer.OrdinalIgnoreCase);
            foreach (string name in waiting.Where(pair => pair.Value.Count > 1).Select(pair => pair.Key))
            {
                diagnostics.Warn(new(plan.Path), $"several blocks are named {Diagnostics.Quote(name)}. They take its columns in order; HotSpot would lose all but one of their powers.");
            }

            for (int end = column + plan.Units.Count; column < end; column++)
            {
                if (column < names.Length && waiting.TryGetValue(names[column], out Queue<int>? units) && units.TryDequeue(out int unit))
                {
                    watts[number][unit] = means[column];
                    continue;
                }

                string missing = Diagnostics.Quote(waiting.Where(pair => pair.Value.Count > 0).Select(pair => pair.Key)
                    .OrderBy(name => names.Skip(column).Contains(name, StringComparer.OrdinalIgnoreCase)).First());
                throw new InputException(headerAt, column == names.Length
                    ? $"there is no column for the block {missing} of {plan.Path}. Every block of a powered layer needs one."
                    : $"column {column + 1} is {Diagnostics.Quote(names[column])}, where a block of {plan.Path} such as {missing} is expected. Each block needs one column, grouped by layer.");
            }
        }

        return column == names.Length
            ? new(table.Count - 1, watts)
            : throw new InputException(headerAt, $"column {column + 1}, {Diagnostics.Quote(names[column])}, is left over after the blocks of the powered layers. Remove it, or add its block.");
    }
}
