using System.CommandLine;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>`hydrostream check` validates a configuration and tries its sources.</summary>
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
        command.SetAction((parsed, cancellation) => Run(parsed, cancellation));
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        // The service's own ingestors write to a temporary store, so what passes here passes in the service.
        var scratch = Directory.CreateTempSubdirectory("hydrostream-check-");
        try
        {
            var settings = parsed.Settings() with { Store = scratch.FullName, Bus = null };
            await using var services = Cli.BuildOfflineServices(settings);
            var (basins, problems) = services.GetRequiredService<BasinCatalog>().Prepare();
            List<Exception> failures = [.. problems];
            foreach (var basin in basins)
            {
                var ingestor = services.GetRequiredService<Ingestor>();
                var store = services.GetRequiredService<Store>();
                failures.AddRange(await Check(ingestor, store, basin, cancellation));
            }
            return Exit.Report(failures);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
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
            var moved = station.MovedM is { } movedM ? $", moved {movedM:0} m to the river" : "";
            Console.WriteLine($"  {station.Id}: {station.AreaKm2:0.0} km² at {station.Position}{moved}");
        }

        // Putting the diversions in order refuses those that cannot be.
        DiversionRoute.UpstreamFirst(basin).ForEach(route => Console.WriteLine($"  {route.Id}: {route.Describe()}"));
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
        var warnings = store.Read(basin.Id, session => SourceSummary.WaterBalanceWarnings(session, basin));
        foreach (var source in ingestor.SourcesOf(basin).OfType<WeatherSource>())
        {
            warnings.AddRange(store.Read(basin.Id, session => SourceSummary.GridWarnings(session, source)));
        }

        var lacksPrecipitation = store.Read(basin.Id, session => SourceSummary.LacksPrecipitation(session, basin));
        Cli.Warn(warnings.Select(warning => $"{basin.Id}: {warning}"));
        if (failures.Count == 0 && lacksPrecipitation)
        {
            failures.Add(
                new InputException($"basin {basin.Id} has no precipitation data. Add a source of it under `weather:`.")
            );
        }
        return failures;
    }
}
