using VmlfnSweep.Client;

return await CommandLine.RunAsync(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected));
