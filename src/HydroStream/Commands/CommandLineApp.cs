using System.CommandLine;

namespace HydroStream.Commands;

/// <summary>The `hydrostream` command line: its commands, and how one is run.</summary>
internal static class CommandLineApp
{
    public static RootCommand Create(TimeProvider clock) =>
        new("Forecasts flow and power for small run-of-river hydropower.")
        {
            DemoCommand.Create(),
            InitCommand.Create(),
            CheckCommand.Create(),
            SchemaCommand.Create(),
            ServeCommand.Create(clock),
            RunCommand.Create(),
            ExportCommand.Create(),
            CalibrateCommand.Create(),
            ParametersCommand.Create(),
            HindcastCommand.Create(),
            TestAlertCommand.Create(),
            StoreCommands.Backup(),
            StoreCommands.Restore(),
            RenameCommand.Create(),
            ForgetCommand.Create(),
            RepairCommands.Retry(),
            RepairCommands.Reproject(clock),
            ProspectCommand.Create(),
            RankCommand.Create(),
            RecordCommand.Create(),
            RegionalCommand.Create(),
            ReadCommand.Create(),
            TerrainCommand.Create(),
        };

    /// <summary>Runs the command that the arguments name, and returns its exit code.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="clock">The time by which `serve` forecasts and `reproject` judges freshness.</param>
    public static async Task<int> Run(string[] arguments, TimeProvider clock)
    {
        // Stages keep a thread busy on every core for seconds. Spare threads keep requests from waiting.
        ThreadPool.SetMinThreads(2 * Environment.ProcessorCount + 4, Environment.ProcessorCount);

        var parsed = Create(clock).Parse(arguments);
        var invocation = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        };
        try
        {
            // A service's log has no room for a bar.
            using var display = parsed.CommandResult.Command.Name is "serve" or "demo" ? null : new ProgressDisplay();
            var exitCode = await parsed.InvokeAsync(invocation);
            return parsed.Errors.Count > 0 ? Exit.BadInput : exitCode;
        }
        catch (Exception error)
        {
            return Exit.Report(error is AggregateException all ? all.Flatten().InnerExceptions : [error]);
        }
    }
}
