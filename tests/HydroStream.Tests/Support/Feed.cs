using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Records;
using HydroStream.Pipeline.Ingest;
using HydroStream.Reports;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Support;

/// <summary>A basin at 47° N, 0.5° W, 1,500 m high, around the sources under test.</summary>
internal sealed class Feed : IDisposable
{
    public Feed(string weather, string gauges = "", int basins = 1) =>
        Config = Folder.Write(
            "c.yaml",
            "forecast_hours: 12\nbasins:\n"
                + string.Concat(
                    Enumerable
                        .Range(0, basins)
                        .Select(i =>
                            $"  - {{ id: b{i}, terrain: {{ area_km2: 36, latitude: 47, longitude: -0.5, "
                            + $"hypsometry_m: 1500 }}, weather: [{weather}], gauges: [{gauges}], "
                            + $"sites: [{{ id: s{i}, head_m: 20 }}] }}\n"
                        )
                )
        );

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public Task Run(Hour until) => Service.Run(Config, until, perfect: false);

    /// <summary>Pulls the first basin's sources, runs no stage, and returns the faults of the setup.</summary>
    public async Task<List<Exception>> Pull(Hour now)
    {
        await using var services = Cli.BuildOfflineServices(Settings.Load(Config), new ManualTimeProvider(now.Start));
        var basin = services.GetRequiredService<BasinCatalog>().Prepare().Ready[0];
        return await services.GetRequiredService<Ingestor>().PullAll(basin, CancellationToken.None);
    }

    public IReadOnlyList<string> Warnings(string part) => Read((session, _) => Health.Of(session, part).Warnings);

    public T Read<T>(Func<Session, Basin, T> read)
    {
        using var services = Cli.BuildOfflineServices(Settings.Load(Config));
        return services
            .GetRequiredService<Store>()
            .Read("b0", session => read(session, services.GetRequiredService<BasinCatalog>().Find("b0")!));
    }

    public float[] Weather(HourRange hours, Quantity variable = Quantity.Precipitation) =>
        Read(
            (session, basin) =>
            {
                var forcing = new BasinWeather(session, basin).Past(hours).Forcing;
                return variable == Quantity.Temperature ? forcing.TemperatureC.Values : forcing.PrecipitationMm.Values;
            }
        );

    public List<Reading> Readings() => Read((session, _) => session.Readings.Read("g", HourRange.All));

    public PartStatus Status(string part, Hour now)
    {
        using var services = Cli.BuildOfflineServices(Settings.Load(Config), new ManualTimeProvider(now.Start));
        return services.GetRequiredService<ServiceStatus>().Sources().First(source => source.Part == part);
    }

    public static void AssertAll(double expected, float[] actual)
    {
        Assert.NotEmpty(actual);
        Assert.All(actual, value => Assert.Equal(expected, value, 1e-3));
    }

    public void Dispose() => Folder.Dispose();
}
