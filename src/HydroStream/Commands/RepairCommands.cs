using System.CommandLine;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Projection;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>`hydrostream retry` and `reproject` recover from failed messages and from lost InfluxDB points.</summary>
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
                Console.WriteLine(
                    $"Moved {await new Queues(parsed.Settings()).RetryFailedMessages(cancellation)} messages back."
                )
        );
        return command;
    }

    public static Command Reproject(TimeProvider clock)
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
                var settings = Cli.RequireStore(Cli.SelectBasin(parsed.Settings(), parsed.GetValue(Cli.Basin)));
                if (settings.Influx is null)
                {
                    throw settings.Location.Error("there is no `influx:` to write to.");
                }
                await using var services = Cli.BuildOfflineServices(settings, clock);
                var store = services.GetRequiredService<Store>();
                var projector = services.GetRequiredService<Projector>();
                Orphans.EmptiedBasinIds(store, settings).ForEach(id => BasinPoints.Delete(settings.Influx, id));
                foreach (var basin in services.GetRequiredService<BasinCatalog>().All)
                {
                    await ReprojectBasin(store, projector, basin.Id, cancellation);
                    await Console.Error.WriteLineAsync($"{basin.Id}: projected");
                }
            }
        );
        return command;
    }

    private static async Task ReprojectBasin(
        Store store,
        Projector projector,
        string basinId,
        CancellationToken cancellation
    )
    {
        store.Write(basinId, Projector.StartAfresh);
        while (store.Read(basinId, session => session.Work.Pending(StageNames.Projector)) is not null)
        {
            cancellation.ThrowIfCancellationRequested();
            var result = await projector.CatchUp(basinId, cancellation);
            if (result is not null)
            {
                continue;
            }
            var problem = store.Read(basinId, session => Health.Of(session, StageNames.Projector).Problem);
            if (problem is not null)
            {
                throw new IOException(problem);
            }
        }
    }
}
