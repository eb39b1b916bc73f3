using HydroStream.Commands;

return await CommandLineApp.Run(args, TimeProvider.System);
