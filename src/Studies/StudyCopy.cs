using System.Security.Cryptography;
using System.Text;
using VmlfnSweep.Studies.Yaml;

namespace VmlfnSweep.Studies;

/// <summary>A study as it is run: overrides applied, comments gone, and its files beside it, so that it runs again from anywhere.</summary>
/// <param name="Files">By their paths from the copy's folder.</param>
internal sealed record StudyCopy(string Text, IReadOnlyDictionary<string, byte[]> Files)
{
    /// <summary>The same for two studies that differ only in comments, layout or where they are kept.</summary>
    public string Hash => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)));

    public static StudyCopy Of(Study study)
    {
        var files = new Dictionary<string, byte[]>();

        // A file is named after its contents, so the text's hash covers them.
        Node Relocate(Node node, string? key) => node switch
        {
            Scalar path when key is "power_map" or "file" && study.Source.Files.TryGetValue(path.Text, out byte[]? bytes) => Keep(path, bytes),
            ListNode list => new ListNode([.. list.Items.Select(item => Relocate(item, null))], list.At),
            MapNode map => new MapNode([.. map.Entries.Select(entry => (entry.Key, Relocate(entry.Value, entry.Key.Text)))], map.At),
            _ => node,
        };

        Scalar Keep(Scalar path, byte[] bytes)
        {
            string name = $"inputs/{Convert.ToHexStringLower(SHA256.HashData(bytes))[..16]}{(bytes.AsSpan().StartsWith("PAR1"u8) ? ".parquet" : ".csv")}";
            files[name] = bytes;
            return new(name, path.At);
        }

        MapNode root = study.Root.With("version", new Scalar($"{study.Version.Number}", default)).With("name", new Scalar(study.Name, default));
        return new(YamlWriter.Write(Relocate(root, null)), files);
    }
}
