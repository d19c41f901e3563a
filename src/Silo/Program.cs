using VmlfnSweep.Silo.Commands;

// The same as 'vmlfn worker'.
return await WorkerCommand.RunAloneAsync(args, options => options);
