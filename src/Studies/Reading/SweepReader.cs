using VmlfnSweep.Studies.Input;
using VmlfnSweep.Studies.Sampling;

namespace VmlfnSweep.Studies.Reading;

/// <summary>Reads `sweep`.</summary>
internal static class SweepReader
{
    public static readonly string[] Keys = ["sampler", "points", "seed", "file", "method"];

    /// <param name="pinned">Parameters set on the command line, which a file of designs does not override.</param>
    public static Sweep Read(Section section, IReadOnlyList<Parameter> parameters, IReadOnlySet<string> pinned, NumberReader numbers, StudyFiles files)
    {
        Sampler sampler = section.Choice<Sampler>("sampler") ?? (section["file"] is null ? Sampler.Sobol : Sampler.File);
        long points = (long)(numbers.Number(section, "points", Bounds.Whole(1, Limits.Designs)) ?? (sampler == Sampler.Grid ? 5 : 64));
        long seed = SettingsReader.Seed(section, numbers);
        if (sampler == Sampler.File)
        {
            section.Required("file", "Name a CSV or Parquet file with a column for each parameter.");
            return section.Text("file") is { } path ? section.Diagnostics.Try(() => FromFile(path, section, parameters, pinned, files)) ?? Sweep.DefaultOnly : Sweep.DefaultOnly;
        }

        if (section["file"] is { } unused) section.Diagnostics.Warn(unused.At, "the file is not read, because the sampler is not 'file'.");
        Parameter[] swept = [.. parameters.Where(parameter => parameter.IsSwept)];
        if (section.Map.Entries.Count == 0) return Sweep.DefaultOnly;
        if (swept.Length == 0)
        {
            if (pinned.Count == 0) section.Diagnostics.Warn(section.At, "no parameter has a min and max or values, so the sweep is the one default design.");
            return Sweep.DefaultOnly;
        }

        if (sampler != Sampler.Grid) return Sweep.Scattered(sampler, swept, points, seed);
        double count = swept.Aggregate(1.0, (product, parameter) => product * (parameter.Values?.Count ?? points));
        if (count <= Limits.Designs) return Sweep.Grid(swept, points);
        section.Diagnostics.Error(section.At, $"this grid has {count:G3} designs, and the limit is {Limits.Designs:N0}. A grid's points are per parameter: lower them, or use the sobol sampler.");
        return Sweep.DefaultOnly;
    }

    /// <summary>A sweep over the rows of a table. Columns that name no parameter are passed over, with a warning.</summary>
    public static Sweep FromTable(NumberTable table, Location at, IReadOnlyList<Parameter> parameters, IReadOnlySet<string> pinned, Diagnostics diagnostics)
    {
        string others = string.Join(", ", table.Others.Take(12).Select(Diagnostics.Quote));
        foreach (Parameter missing in parameters.Where(parameter => parameter.IsSwept && !table.Columns.ContainsKey(parameter.Name)))
        {
            if (table.Others.Count == 0) diagnostics.Warn(at, $"there is no column for '{missing.Name}', so it keeps its default.");
            else diagnostics.Error(at, $"there is no column for '{missing.Name}', and {others} name no parameter. Rename a column, or fix it with --set {missing.Name}=VALUE.");
        }

        if (table.Others.Count > 0) diagnostics.Warn(at, $"these columns name no parameter and are passed over: {others}.");
        string[] varied = [.. parameters.Select(parameter => parameter.Name).Where(name => table.Columns.ContainsKey(name) && !pinned.Contains(name))];
        double[][] columns = [.. varied.Select(name => table.Columns[name])];
        return new(Sampler.File, table.Rows, varied, (point, p) => columns[p][point]);
    }

    private static Sweep FromFile(string path, Section section, IReadOnlyList<Parameter> parameters, IReadOnlySet<string> pinned, StudyFiles files)
    {
        if (parameters.Count == 0) throw new InputException(section.At, "a file of designs needs parameters to set. Define them under parameters.");
        var table = NumberTable.Read(files.Bytes(path, section["file"]!.At), files.ShownName(path), [.. parameters.Select(parameter => parameter.Name)]);
        return FromTable(table, new(files.ShownName(path)), parameters, pinned, section.Diagnostics);
    }
}
