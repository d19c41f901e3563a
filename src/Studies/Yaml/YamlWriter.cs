using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace VmlfnSweep.Studies.Yaml;

/// <summary>Nodes to YAML text, with small collections on one line as a person would write them.</summary>
internal static class YamlWriter
{
    public static string Write(Node root)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, new EmitterSettings().WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new Events.StreamStart());
        emitter.Emit(new Events.DocumentStart());
        Emit(emitter, root, 0);
        emitter.Emit(new Events.DocumentEnd(isImplicit: true));
        emitter.Emit(new Events.StreamEnd());
        return text.ToString();
    }

    private static bool IsFlat(Node node) => node is Scalar || (node is ListNode list && list.Items.All(item => item is Scalar));

    private static void Emit(Emitter emitter, Node node, int depth)
    {
        switch (node)
        {
            case Scalar scalar:
                ScalarStyle style = scalar.Text is "" or "~" or "null" ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
                emitter.Emit(new Events.Scalar(default, default, scalar.Text, style, isPlainImplicit: true, isQuotedImplicit: true));
                break;
            case ListNode list:
                emitter.Emit(new Events.SequenceStart(default, default, true, IsFlat(list) ? Events.SequenceStyle.Flow : Events.SequenceStyle.Block));
                foreach (Node item in list.Items) Emit(emitter, item, depth + 1);
                emitter.Emit(new Events.SequenceEnd());
                break;
            case MapNode map:
                bool oneLine = depth > 0 && map.Entries.All(entry => IsFlat(entry.Value));
                emitter.Emit(new Events.MappingStart(default, default, true, oneLine ? Events.MappingStyle.Flow : Events.MappingStyle.Block));
                foreach (var (key, value) in map.Entries)
                {
                    Emit(emitter, key, depth + 1);
                    Emit(emitter, value, depth + 1);
                }

                emitter.Emit(new Events.MappingEnd());
                break;
        }
    }
}
