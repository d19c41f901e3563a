using System.CommandLine;
using System.CommandLine.Parsing;
using VmlfnSweep.Client.Commands;
using VmlfnSweep.Kernels;
using VmlfnSweep.Solver;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Client;

/// <summary>Parses the arguments, runs a command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand(
            "Explores the design space of a chip package: temperature, warpage and wave fields.\n" +
            "Exit codes: 0 done, 1 some designs failed, 2 bad input, 3 the environment failed, 130 interrupted.")
        {
            RunCommand.Create(terminal),
            SolveCommand.Create(terminal),
            PredictCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ImportCommand.Create(terminal),
            DevicesCommand.Create(terminal),
            BenchCommand.Create(terminal),
        };

        ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Errors.Count > 0)
        {
            foreach (ParseError error in parsed.Errors) terminal.Say($"vmlfn: {error.Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal)}");
            terminal.Say($"See 'vmlfn {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'.");
            return (int)ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(20) },
                cancellation);
        }
        catch (Exception error)
        {
            var (code, lines) = Explain(error);
            foreach (string line in lines) terminal.Say(line);
            return (int)code;
        }
    }

    private static (ExitCode, IReadOnlyList<string>) Explain(Exception error) => error switch
    {
        InputException input => (ExitCode.BadInput, input.Problems),
        SolveException => (ExitCode.DesignsFailed, [$"vmlfn: the design failed: {error.Message}"]),
        OperationCanceledException => (ExitCode.Interrupted, ["vmlfn: interrupted."]),
        OutOfMemoryException => (ExitCode.EnvironmentFailed, ["vmlfn: there is not enough memory."]),
        EnvironmentException or DeviceFaultException or IOException or UnauthorizedAccessException => (ExitCode.EnvironmentFailed, [$"vmlfn: {error.Message}"]),
        _ => (ExitCode.EnvironmentFailed, [$"vmlfn: an internal error occurred ({error.GetType().Name}: {error.Message}). Please report it with the study."]),
    };
}
