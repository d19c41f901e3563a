using VmlfnSweep.Client;

return await CommandLine.RunAsync(args, Terminal.OfConsole);
