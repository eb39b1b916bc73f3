using System.CommandLine;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = Cli.Command(
            "check",
            "Validates a configuration, tries every source and says what it understood.",
            "check plant.yaml",
            Cli.Config
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                // The service's own ingestors, into a store that is thrown away: what passes here passes there.
                var scratch = Directory.CreateTempSubdirectory("hydrostream-check-");
                try
                {
                    await using var services = Cli.Offline(
                        parsed.Settings() with
                        {
                            Store = scratch.FullName,
                            Bus = null,
                        }
                    );
                    var (basins, problems) = services.GetRequiredService<BasinCatalog>().Prepare();
                    List<Exception> failures = [.. problems];
                    foreach (var basin in basins)
                    {
                        failures.AddRange(
                            await Check(
                                services.GetRequiredService<Ingestor>(),
                                services.GetRequiredService<Store>(),
                                basin,
                                cancellation
                            )
                        );
                    }
                    return Exit.Report(failures);
                }
                finally
                {
                    scratch.Delete(recursive: true);
                }
            }
        );
        return command;
    }

    private static async Task<List<Exception>> Check(
        Ingestor ingestor,
        Store store,
        Basin basin,
        CancellationToken cancellation
    )
    {
        Console.WriteLine(
            $"basin {basin.Id}: {basin.Catchment.Tree.AreaKm2:0.0} km² in {basin.Catchment.Tree.Count} units"
        );
        foreach (var station in basin.Catchment.Stations)
        {
            Console.WriteLine(
                $"  {station.Id}: {station.AreaKm2:0.0} km² at {station.Position}{(station.MovedM is { } m ? $", moved {m:0} m to the river" : "")}"
            );
        }
        var failures = new List<Exception>();
        foreach (var source in ingestor.SourcesOf(basin))
        {
            if (await ingestor.Pull(source, PullReason.Check, cancellation) is { } failure)
            {
                failures.Add(failure);
            }
            foreach (var line in store.Read(basin.Id, session => SourceSummary.Of(session, source)))
            {
                Console.WriteLine($"  {source.Part}: {line}");
            }
        }
        var (doubts, lack) = store.Read(basin.Id, session =>
            (SourceSummary.WaterBalanceDoubts(session, basin), SourceSummary.LacksPrecipitation(session, basin))
        );
        doubts.ForEach(doubt => Console.Error.WriteLine($"warning: {basin.Id}: {doubt}"));
        return failures.Count == 0 && lack
            ? [new InputException($"basin {basin.Id} has no precipitation data. Add a source of it under `weather:`.")]
            : failures;
    }
}
