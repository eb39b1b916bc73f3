using HydroStream.Commands;

StartupProfile.Start(args);
return await CommandLineApp.Run(args, TimeProvider.System);
