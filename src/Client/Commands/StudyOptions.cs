using System.CommandLine;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Client.Commands;

/// <summary>The study argument and --set, as every command that reads a study has them.</summary>
internal sealed class StudyOptions
{
    private readonly Argument<string> path = new("STUDY") { Description = "The study file, in YAML or JSON." };
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Fix a parameter, or set a dotted key such as sweep.points=1000. Repeatable.",
    };

    public StudyOptions(Command command)
    {
        command.Add(path);
        command.Add(settings);
    }

    public Study Load(ParseResult parsed, Terminal terminal)
    {
        var study = Study.Load(parsed.GetRequiredValue(path), parsed.GetValue(settings) ?? []);
        foreach (string warning in study.Warnings) terminal.Warn(warning);
        return study;
    }
}
