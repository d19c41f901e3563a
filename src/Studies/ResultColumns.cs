using VmlfnSweep.Studies.Input;
using VmlfnSweep.Studies.Yaml;

namespace VmlfnSweep.Studies;

/// <summary>A column that holds the estimated error of the output at a place among the study's outputs.</summary>
internal sealed record ErrorColumn(string Name, int Output);

/// <summary>Parameters and outputs become columns beside the fixed ones, so all their names must differ.</summary>
internal static class ResultColumns
{
    /// <summary>The Pareto front has these as well.</summary>
    public const string Confirmed = "confirmed", DirectPrefix = "direct_";

    private const string ErrorSuffix = "_error";

    private static readonly string[] Fixed =
        ["point", "status", "message", "error_estimate", "method", "features", "omega_max", "solve_seconds", "worker", "device"];

    /// <summary>NAME_error for each output, unless the study has a column of that name already, in any case as SQL sees it.</summary>
    /// <param name="prefix">What comes before each name.</param>
    public static ErrorColumn[] ErrorsOf(Study study, string prefix = "")
    {
        string[] outputs = [.. study.Outputs.Select(output => output.Name)];
        var taken = new HashSet<string>(study.Parameters.Select(parameter => parameter.Name).Concat(outputs), StringComparer.OrdinalIgnoreCase);
        if (study.Exploration.Objectives.Count > 0) taken.UnionWith(outputs.Select(name => DirectPrefix + name));
        return [.. outputs.Select((name, o) => new ErrorColumn(prefix + name + ErrorSuffix, o)).Where(column => !taken.Contains(column.Name))];
    }

    public static void CheckNames(MapNode study, IEnumerable<string> outputs, Diagnostics diagnostics)
    {
        IEnumerable<Scalar> Keys(string section) => (study[section] as MapNode)?.Entries.Select(entry => entry.Key) ?? [];
        var taken = Fixed.Concat(Keys("outputs").Any() ? [] : outputs)
            .Concat(Keys("objectives").Any() ? outputs.Select(name => DirectPrefix + name).Append(Confirmed) : []).Distinct(StringComparer.OrdinalIgnoreCase).ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);
        foreach (Scalar key in Keys("parameters").Concat(Keys("outputs")))
        {
            if (key.Text.Length == 0 || key.Text.Any(char.IsControl)) diagnostics.Error(key.At, "a name cannot be empty or hold control characters.");
            if (taken.TryAdd(key.Text, key.Text)) continue;
            string other = taken[key.Text], name = Diagnostics.Quote(key.Text);
            if (other == key.Text || Fixed.Contains(other)) diagnostics.Error(key.At, $"the name {name} is already that of a result column. Choose another.");
            else diagnostics.Warn(key.At, $"{name} and {Diagnostics.Quote(other)} differ only in case, which SQL does not tell apart. Rename one.");
        }
    }
}
