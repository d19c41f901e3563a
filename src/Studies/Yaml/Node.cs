using VmlfnSweep.Studies.Expressions;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.Yaml;

/// <summary>A YAML value that knows where it was written.</summary>
internal abstract class Node(Location at)
{
    public Location At => at;
}

internal sealed class Scalar(string text, Location at) : Node(at)
{
    private ParsedNumber? parsed;

    public string Text => text;

    /// <summary>The text as an expression, parsed once for all the designs of a study.</summary>
    public ParsedNumber Parsed => parsed ??= ExpressionParser.ParseNumber(text, At);
}

internal sealed class ListNode(IReadOnlyList<Node> items, Location at) : Node(at)
{
    public IReadOnlyList<Node> Items => items;
}

internal sealed class MapNode(IReadOnlyList<(Scalar Key, Node Value)> entries, Location at) : Node(at)
{
    public IReadOnlyList<(Scalar Key, Node Value)> Entries => entries;

    public Node? this[string key]
    {
        get
        {
            for (int i = 0; i < entries.Count; i++)
            {
                if (entries[i].Key.Text == key) return entries[i].Value;
            }

            return null;
        }
    }

    public MapNode With(string key, Node value) => new(
        this[key] is null ? [.. entries, (new Scalar(key, value.At), value)] : [.. entries.Select(entry => entry.Key.Text == key ? (entry.Key, value) : entry)],
        At);
}
