using System.Text.RegularExpressions;
using VmlfnSweep.Studies.Expressions;
using VmlfnSweep.Studies.Input;
using VmlfnSweep.Studies.Yaml;

namespace VmlfnSweep.Studies.Reading;

/// <summary>Reads `sweep.method`, `surrogate`, `objectives` and `constraints`.</summary>
internal static partial class ExplorationReader
{
    private static readonly string[] SurrogateKeys = ["kind", "snapshots", "tolerance"];

    public static Exploration Read(Section study, IReadOnlyList<string> parameters, IReadOnlyList<Output> outputs, NumberReader numbers)
    {
        // An output that was mistaken is missing from the list, and has been reported under its own name.
        string[] names = [.. parameters, .. outputs.Select(output => output.Name), .. (study["outputs"] as MapNode)?.Entries.Select(entry => entry.Key.Text) ?? []];
        Section surrogate = study.Child("surrogate", SurrogateKeys);
        var objectives = new List<Objective>();
        foreach (var (key, value) in Section.MapOf(study["objectives"], "objectives", study.Diagnostics).Entries)
        {
            string what = $"objective {Diagnostics.Quote(key.Text)}";
            if (!names.Contains(key.Text)) study.Diagnostics.Error(key.At, $"{what} is not an output or a parameter. {Diagnostics.Mend(key.Text, names, "Defined")}");
            objectives.Add(new(key.Text, study.Choice(value, what, [("min", false), ("max", true)]) ?? false));
        }

        if (objectives.Count == 0 && study["constraints"] is { } idle) study.Diagnostics.Warn(idle.At, "constraints narrow the Pareto front, so without objectives they do nothing.");
        return new(
            study.Child("sweep", SweepReader.Keys).Choice<SweepMethod>("method") ?? SweepMethod.Direct,
            new(
                surrogate.Choice<SurrogateKind>("kind") ?? SurrogateKind.Reduced,
                numbers.Count(surrogate, "snapshots", 2, 1000),
                numbers.Number(surrogate, "tolerance", Bounds.Between(0, 1)) ?? 1e-3),
            objectives,
            [.. study.List("constraints").Select(node => ReadConstraint(node, names, numbers)).OfType<Constraint>()]);
    }

    private static Constraint? ReadConstraint(Node node, string[] names, NumberReader numbers)
    {
        if (node is not Scalar scalar || Comparison().Split(scalar.Text) is not [var left, var sign, var right])
        {
            numbers.Diagnostics.Error(node.At, "a constraint is one comparison with <, <=, > or >=, such as \"t_cpu < 370\".");
            return null;
        }

        Expression? Side(string text) => numbers.Parse(new Scalar(text.Trim(), node.At), "each side of a constraint")?.InKelvin;
        if ((Side(left), Side(right)) is not ({ } a, { } b)) return null;
        var margin = sign[0] == '<' ? new Binary("-", b, a) : new Binary("-", a, b);
        return numbers.NamesAreKnown(margin, node, "this constraint", names) ? new(scalar.Text, margin, sign.Length == 1) : null;
    }

    [GeneratedRegex("([<>]=?)")]
    private static partial Regex Comparison();
}
