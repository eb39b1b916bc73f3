using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline.Ingest;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Support;

/// <summary>A basin whose sources are pulled into its store without running any stage, which is quick.</summary>
internal sealed class Sources : IDisposable
{
    public static Hour Start { get; } = Service.At("2020-01-01T00:00Z");

    public TempFolder Folder { get; } = new();

    public string Config => Folder["c.yaml"];

    /// <summary>Writes the configuration, with the keys of its one weather source and its one gauge.</summary>
    public void Configure(string weather = "path: rain/*.csv", string gauge = "path: flow/*.csv") =>
        Folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: b
                terrain: { area_km2: 3.6, latitude: 47 }
                weather: { provider: table, {{weather}} }
                gauges: { id: g, {{gauge}} }
            """
        );

    /// <summary>
    /// Writes a table of hourly rain and flow, both with one value, for hours counted from the start.
    /// </summary>
    public void Write(string name, IEnumerable<int> hours, double value)
    {
        var rows = string.Concat(hours.Select(hour => $"{Start + hour},{value}\n"));
        Folder.Write($"rain/{name}", $"time,precipitation_mm\n{rows}");
        Folder.Write($"flow/{name}", $"time,flow_m3s\n{rows}");
    }

    public void Remove(string name)
    {
        File.Delete(Folder[$"rain/{name}"]);
        File.Delete(Folder[$"flow/{name}"]);
    }

    /// <summary>Pulls every source, and returns what is then stored.</summary>
    public async Task<StoredValues> Pull()
    {
        await using var services = Cli.BuildOfflineServices(Settings.Load(Config));
        var basin = Assert.Single(services.GetRequiredService<BasinCatalog>().Prepare().Ready);
        Assert.Empty(await services.GetRequiredService<Ingestor>().PullAll(basin, CancellationToken.None));
        return services
            .GetRequiredService<Store>()
            .Read("b", session =>
            {
                var name = StoreKeys.Weather("table", Quantity.Precipitation);
                var rain = session.Series.Read(name, session.Series.Extent(name));
                var rainHours = Enumerable
                    .Range(0, rain.Range.Length)
                    .Select(i => rain.Range.Start + i)
                    .Where(rain.Has);
                return new StoredValues(
                    rainHours.ToDictionary(hour => hour - Start, hour => (double)rain[hour]),
                    session
                        .Readings.Read("g", HourRange.All)
                        .ToDictionary(reading => Hour.Containing(reading.Start) - Start, reading => reading.Value),
                    [.. basin.Sources.SelectMany(source => Health.Of(session, source.Part).Warnings)],
                    basin.Sources.Sum(source =>
                        session.Documents.ReadFolder<FileEntry>(StoreKeys.Files(source.Part)).Count
                    )
                );
            });
    }

    public void Dispose() => Folder.Dispose();
}

/// <summary>What a store holds, by hours from <see cref="Sources.Start"/>.</summary>
internal sealed record StoredValues(
    Dictionary<int, double> RainMm,
    Dictionary<int, double> FlowM3s,
    List<string> Warnings,
    int LedgerEntries
)
{
    public Dictionary<int, double>[] Both => [RainMm, FlowM3s];
}
