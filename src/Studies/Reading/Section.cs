using VmlfnSweep.Studies.Input;
using VmlfnSweep.Studies.Yaml;

namespace VmlfnSweep.Studies.Reading;

/// <summary>A mapping whose keys have been checked against those it may have.</summary>
/// <param name="What">How a message refers to it, such as "layer 'tim'".</param>
internal sealed record Section(MapNode Map, string What, IReadOnlyList<string> Keys, Diagnostics Diagnostics)
{
    public Location At => Map.At;

    public Node? this[string key] => Map[key];

    /// <summary>Whether a key is unknown, in which case a missing one is probably just misspelt.</summary>
    public bool HasUnknownKey => Map.Entries.Any(entry => !Keys.Contains(entry.Key.Text));

    /// <summary>An absent or empty node is an empty section.</summary>
    public static Section Of(Node? node, string what, IReadOnlyList<string> keys, Diagnostics diagnostics)
    {
        MapNode map = MapOf(node, what, diagnostics);
        foreach (var (key, value) in map.Entries)
        {
            if (keys.Contains(key.Text)) continue;
            bool splitAtComma = value is Scalar { Text: "" } && key.Text.Length > 0 && (char.IsDigit(key.Text[0]) || key.Text.EndsWith(')'));
            string mend = splitAtComma ? "Inside { }, a comma ends the value: write decimals with a point, and quote an expression." : Diagnostics.Mend(key.Text, keys);
            diagnostics.Error(key.At, $"{what} has the unknown key {Diagnostics.Quote(key.Text)}. {mend}");
        }

        return new(map, what, keys, diagnostics);
    }

    /// <summary>A mapping whose keys are the user's own names.</summary>
    public static MapNode MapOf(Node? node, string what, Diagnostics diagnostics)
    {
        if (node is not (null or MapNode or Scalar { Text: "" })) diagnostics.Error(node.At, $"{what} must be a mapping of keys to values, written {{key: value}}.");
        return node as MapNode ?? new MapNode([], node?.At ?? default);
    }

    public Section Child(string key, IReadOnlyList<string> keys) => Of(this[key] ?? new MapNode([], At), key, keys, Diagnostics);

    public Node? Required(string key, string? mend = null)
    {
        if (this[key] is null && !HasUnknownKey) Diagnostics.Error(At, $"{What} has no {key}. {mend ?? "Add one."}");
        return this[key];
    }

    public IReadOnlyList<Node> List(string key)
    {
        if (this[key] is not (null or ListNode or Scalar { Text: "" })) Diagnostics.Error(this[key]!.At, $"{key} must be a list. Start each item with a dash.");
        return (this[key] as ListNode)?.Items ?? [];
    }

    public string? Text(string key) => TextOf(this[key], key);

    public string? TextOf(Node? node, string key)
    {
        if (node is not (null or Scalar { Text.Length: > 0 })) Diagnostics.Error(node.At, $"the {key} of {What} must be one word or name.");
        return node is Scalar { Text.Length: > 0 } scalar ? scalar.Text : null;
    }

    /// <summary>One of a set of words, in any case; null if the node is absent or mistaken.</summary>
    public T? Choice<T>(Node? node, string key, IReadOnlyList<(string Word, T Value)> choices) where T : struct
    {
        if (TextOf(node, key) is not { } text) return null;
        foreach (var (word, value) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase)) return value;
        }

        Diagnostics.Error(node!.At, $"{key} cannot be {Diagnostics.Quote(text)}. {Diagnostics.Mend(text, choices.Select(choice => choice.Word), "Choose from")}");
        return null;
    }

    public T? Choice<T>(string key) where T : struct, Enum => Choice(this[key], key, Words<T>.All);

    public bool? Flag(string key) => Choice(this[key], key, [("true", true), ("false", false), ("yes", true), ("no", false)]);
}

/// <summary>How a study spells the members of an enumeration: VonMises is von_mises.</summary>
internal static class Words<T> where T : struct, Enum
{
    public static readonly (string Word, T Value)[] All =
        [.. Enum.GetValues<T>().Select(value => (System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()), value))];

    public static string Of(T value) => Array.Find(All, pair => pair.Value.Equals(value)).Word;
}
