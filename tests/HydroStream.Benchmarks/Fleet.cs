using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Terrain;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Hosting;
using HydroStream.Pipeline.Workers;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Benchmarks;

/// <summary>
/// Synthetic basins of any size, put straight into a store, with the service's own stages to run on them.
/// </summary>
internal sealed class Fleet : IDisposable
{
    public const string Source = "grids-forecast";

    private readonly ServiceProvider _services;

    public Fleet(string config)
    {
        Settings = Settings.Load(config);
        _services = new ServiceCollection()
            .AddLogging()
            .AddHydroStream(Settings, Clock)
            .AddStages(Settings, Role.All, scheduled: false)
            .BuildServiceProvider();
    }

    /// <summary>Half-way through a chunk of the store, which is the usual case.</summary>
    public static Hour Now { get; } = SeriesChunks.ChunkStart(Service.At("2026-05-01T00:00Z")) + 360;

    public Settings Settings { get; }

    public ManualTimeProvider Clock { get; } = new(Now.Start);

    public Store Store => Get<Store>();

    /// <summary>Each has two units for each site, and a gauge for every fifty.</summary>
    public static string Yaml(int basins, int sites)
    {
        return "timezone: Europe/Zurich\nbasins:\n" + string.Concat(Enumerable.Range(0, basins).Select(Basin));

        string Basin(int basin) =>
            $$"""
                  - id: b{{basin}}
                    terrain: { area_km2: {{20 * sites}}, latitude: 47, longitude: 9 }
                    weather: { provider: grids, role: forecast, path: none, stale_after: 9999d }
                    gauges: [{{string.Join(", ", Enumerable.Range(0, (sites + 49) / 50).Select(i => Gauge(basin, i)))}}]
                    sites: [{{string.Join(", ", Enumerable.Range(0, sites).Select(i => Site(basin, i)))}}]

                """;

        static string Gauge(int basin, int i) => $"{{ id: g{basin}-{i}, provider: push }}";

        static string Site(int basin, int i) =>
            $"{{ id: s{basin}-{i}, head_m: {20 + i % 90}, residual_flow_m3s: 0.03, "
            + $"turbines: {{ design_flow_m3s: {0.5 + i % 7 * 0.2:0.0}, count: {(i % 4 == 0 ? 2 : 1)} }} }}";
    }

    public static double GaugeM3s(Hour hour) => 0.8 + 0.3 * Math.Sin(hour.Index / 50.0);

    /// <summary>Gives each basin a binary tree of reaches, past weather and readings, and catches up.</summary>
    public async Task Fill(int historyHours)
    {
        foreach (var basin in Settings.Basins)
        {
            var (units, history) = (2 * basin.Sites.Count, new HourRange(Now - historyHours, Now));
            var tree = new ReachTree([
                .. Enumerable
                    .Range(0, units)
                    .Select(i => new Reach(
                        i == units - 1 ? -1 : units - 1 - (units - 2 - i) / 2,
                        10,
                        4000,
                        [700, 900, 1100, 1400, 1800]
                    )),
            ]);
            var stations = basin
                .Points.Select(
                    (point, i) =>
                        point is SiteSettings
                            ? (point.Id, Reach: 2 * i + 1)
                            : (point.Id, Reach: (i - basin.Sites.Count) * 50 + units / 2)
                )
                .Select(at => new Station(
                    at.Id,
                    at.Reach,
                    new(47 + at.Reach % 45 / 50.0, 9 + at.Reach / 1500.0),
                    tree.DrainedKm2[at.Reach],
                    null
                ));
            Store.Write(basin.Id, session =>
            {
                session.Documents.Put(
                    StoreKeys.Catchment,
                    new Catchment(CatchmentBuilder.Signature(basin), tree, new(47, 9), [.. stations], [])
                );
                session.Documents.Put(StoreKeys.CatchmentVersion, CatchmentBuilder.Signature(basin));
                session.Documents.Put(StoreKeys.Footprint, new BasinGeometry(null, [], []));
                foreach (
                    var (piece, variable) in SeriesChunks
                        .SplitByChunk(history)
                        .SelectMany(piece => new[] { (piece, Quantity.Precipitation), (piece, Quantity.Temperature) })
                )
                {
                    new WeatherArchive(session, Source).Overlay(
                        variable,
                        new(piece.Start, [.. Hours(piece).SelectMany(hour => Weather(variable, hour, 0, units))], units)
                    );
                }
                basin
                    .Gauges.ToList()
                    .ForEach(gauge =>
                        session.Readings.Merge(
                            gauge.Id,
                            [
                                .. Hours(history)
                                    .Select(hour => new Reading(hour.Start, (hour + 1).Start, GaugeM3s(hour))),
                            ]
                        )
                    );
                session.Work.Request(StageNames.Flow, Hour.Earliest);
            });
        }
        await CatchUp();
    }

    /// <summary>A run as the readers leave it: a field for each variable, member and hour.</summary>
    public List<WeatherField> Run(int members) =>
        [
            .. from member in Enumerable.Range(0, members)
            from hour in Hours(HourRange.From(Clock.CurrentHour(), 240))
            from variable in new[] { Quantity.Precipitation, Quantity.Temperature }
            select new WeatherField(
                variable,
                hour.Start,
                (hour + 1).Start,
                Weather(variable, hour, member, 2 * Settings.Basins[0].Sites.Count)
            )
            {
                Member = member,
            },
        ];

    public void Put(List<WeatherField> run)
    {
        foreach (var basin in Settings.Basins)
        {
            Store.Write(basin.Id, session =>
                session.Work.Request(
                    StageNames.Flow,
                    new WeatherArchive(session, Source).PutRun(Clock.CurrentHour(), run) ?? Hour.Latest
                )
            );
        }
    }

    public async Task CatchUp()
    {
        foreach (var basin in Settings.Basins)
        {
            await Get<FlowWorker>().CatchUp(basin.Id, CancellationToken.None);
            await Get<AvailabilityWorker>().CatchUp(basin.Id, CancellationToken.None);
            Xunit.Assert.Null(
                Store.Read(basin.Id, session =>
                    session.Work.Pending(StageNames.Flow) ?? session.Work.Pending(StageNames.Availability)
                )
            );
        }
    }

    public T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();

    public void Dispose() => _services.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static IEnumerable<Hour> Hours(HourRange range) =>
        Enumerable.Range(0, range.Length).Select(i => range.Start + i);

    private static float[] Weather(Quantity variable, Hour hour, int member, int units)
    {
        var mean =
            variable == Quantity.Precipitation
                ? Math.Max(2.5 * Math.Sin((hour.Index + 3 * member) / 17.0) - 1.6, 0)
                : 7
                    - 9 * Math.Cos(hour.Index * Math.Tau / 8766)
                    + 4 * Math.Sin(hour.Index * Math.Tau / 24)
                    + 0.1 * member;
        return [.. Enumerable.Range(0, units).Select(unit => (float)(mean * (0.8 + unit % 13 / 30.0)))];
    }
}
