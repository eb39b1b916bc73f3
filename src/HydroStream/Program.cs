using HydroStream.Commands;

return await Root.Run(args, TimeProvider.System);
