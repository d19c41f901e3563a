using System.CommandLine;
using System.Text;
using VmlfnSweep.Results.Storage;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.HotSpot;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client.Commands;

/// <summary>vmlfn import hotspot.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var flags = new Argument<string[]>("FLAGS") { Description = "HotSpot's own: -c, -f, -p, -grid_layer_file, -materials_file, and any -KEY VALUE." };
        var output = new Option<string?>("--output", "-o") { HelpName = "STUDY", Description = "The study to write. Without it, the study is printed." };
        var hotspot = new Command("hotspot", "Turn HotSpot's files into a study.") { flags, output };
        hotspot.SetAction(parsed => Import(parsed.GetValue(flags) ?? [], parsed.GetValue(output), terminal));
        return new("import", "Turn another tool's files into a study.") { hotspot };
    }

    private static void Import(string[] flags, string? path, Terminal terminal)
    {
        if (path is not null && Path.GetExtension(path).ToLowerInvariant() is not (".yaml" or ".yml"))
        {
            throw new InputException(new Location("-o"), "name the study to write, ending in .yaml.");
        }

        var diagnostics = new Diagnostics();
        var imported = new HotSpotStudy(new HotSpotModel(flags, diagnostics));
        string text = imported.Text(Path.GetFileNameWithoutExtension(path) ?? "hotspot");
        var study = Study.From(new(path ?? "the imported study", text, [], []));
        foreach (string assumption in imported.Assumptions) terminal.Say($"assumption: {assumption}");
        foreach (string warning in diagnostics.Warnings.Concat(study.Warnings)) terminal.Warn(warning);
        if (path is null)
        {
            terminal.Out.Write(text);
            return;
        }

        if (File.Exists(path) && File.ReadAllText(path) != text)
        {
            string kept = Enumerable.Range(1, int.MaxValue).Select(n => $"{path}.{n}.bak").First(name => !Path.Exists(name));
            File.Copy(path, kept);
            terminal.Warn($"{path} was there already, and is kept as {kept}.");
        }

        AtomicFile.Write(path, Encoding.UTF8.GetBytes(text));
        terminal.Say($"Wrote {path}. Solve it with 'vmlfn solve', or sweep it with 'vmlfn run' and --set sweep.points=64.");
    }
}
