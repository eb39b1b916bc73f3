using System.CommandLine;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Projection;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

internal static class RepairCommands
{
    public static Command Retry()
    {
        var command = Cli.Command(
            "retry",
            "Moves failed messages from the error queues back to their stages.",
            "retry cluster.yaml",
            Cli.Config
        );
        command.SetAction(
            async (parsed, cancellation) =>
                Console.WriteLine($"Moved {await new Queues(parsed.Settings()).Retry(cancellation)} messages back.")
        );
        return command;
    }

    public static Command Reproject()
    {
        var command = Cli.Command(
            "reproject",
            "Deletes the basins' points from InfluxDB and writes them again from the store.",
            "reproject cluster.yaml",
            Cli.Config,
            Cli.Basin
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = Cli.RequireStore(Cli.Only(parsed.Settings(), parsed.GetValue(Cli.Basin)));
                await using var services = Cli.Offline(
                    settings.Influx is null
                        ? throw settings.Place.Error("there is no `influx:` to write to.")
                        : settings
                );
                var (store, projector) = (
                    services.GetRequiredService<Store>(),
                    services.GetRequiredService<Projector>()
                );
                foreach (var basin in services.GetRequiredService<BasinCatalog>().All)
                {
                    store.Write(basin.Id, Projector.StartAfresh);
                    while (store.Read(basin.Id, session => session.Work.Pending(StageNames.Projector)) is not null)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        if (
                            await projector.CatchUp(basin.Id, cancellation) is null
                            && store.Read(basin.Id, session => Health.Of(session, StageNames.Projector).Problem)
                                is { } problem
                        )
                        {
                            throw new IOException(problem);
                        }
                    }
                    await Console.Error.WriteLineAsync($"{basin.Id}: projected");
                }
            }
        );
        return command;
    }
}
