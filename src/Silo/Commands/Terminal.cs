using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Silo.Commands;

/// <summary>Results go to Out; progress and messages go to Error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    public static Terminal OfConsole => new(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected);

    public void Print(string line) => Out.WriteLine(Diagnostics.Printable(line));

    public void Say(string line) => Error.WriteLine(Diagnostics.Printable(line));

    public void Warn(string warning) => Say($"warning: {warning}");
}

internal enum ExitCode
{
    Done = 0,
    DesignsFailed = 1,
    BadInput = 2,
    EnvironmentFailed = 3,
    Interrupted = 130,
}

/// <summary>The machine lacks something that the command needs.</summary>
internal sealed class EnvironmentException(string message) : Exception(message);
