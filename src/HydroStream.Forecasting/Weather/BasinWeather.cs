using System.Numerics.Tensors;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Weather;

/// <summary>Forcing, with the <see cref="WeatherBasis"/> of each hour.</summary>
internal sealed record JoinedWeather(Forcing Forcing, HourlySeries Basis);

/// <summary>Joins a basin's stored sources into forcing. For each variable and hour, the first source that has it counts.</summary>
internal sealed class BasinWeather(Session session, Basin basin)
{
    /// <summary>How much observed weather may stand in for a forecast.</summary>
    public const int PerfectWeatherHours = 240;

    private readonly List<WeatherSettings> _sources =
    [
        .. basin.Settings.Sources.OrderBy(source =>
            source.IsCalendar ? 2
            : source.IsForecast ? 1
            : 0
        ),
    ];

    private int Units => basin.Catchment.Tree.Count;

    private Lazy<HourRange> Temperatures => field ??= new(() => Extent(Quantity.Temperature));

    /// <summary>From the first hour that any source has to the last.</summary>
    public HourRange Extent(Quantity variable) =>
        _sources
            .Select(source =>
                session.Series.Extent(Name(source, variable)) is { IsEmpty: false } extent
                    ? (source.IsCalendar ? HourRange.All : extent)
                    : default
            )
            .Aggregate((a, b) => a.Hull(b));

    public JoinedWeather Past(HourRange hours) =>
        Join(hours, _sources, (source, variable) => [Stored(source, variable, hours)], WeatherBasis.Observed);

    /// <summary>
    /// Each ensemble member's weather, from now for as long as there is precipitation; none if there is none. A member is
    /// read when it is called, so that only those being run take memory.
    /// </summary>
    /// <param name="hours">From now to the horizon.</param>
    /// <param name="perfect">Whether observed weather stands in.</param>
    /// <param name="runsOnly">Whether to take nothing but the newest runs that had been published by then, as a hindcast must.</param>
    public List<Func<JoinedWeather>> Future(HourRange hours, bool perfect, bool runsOnly = false)
    {
        var sources = _sources.FindAll(source => source.IsForecast || source.IsCalendar || perfect);
        var traces = sources
            .SelectMany(source => WeatherField.Variables.Select(variable => (source, variable)))
            .ToDictionary(
                key => (Id: basin.Settings.SourceId(key.source), key.variable),
                key => Members(key.source, key.variable, hours, runsOnly)
            );
        var covered = traces
            .Where(trace => trace.Key.variable == Quantity.Precipitation)
            .SelectMany(trace => trace.Value[0]())
            .Aggregate(default(HourRange), (hull, layer) => hull.Hull(layer.Slice(hours).Extent()));

        HourlySeries[] Layers(WeatherSettings source, Quantity variable, int member)
        {
            var members = traces[(basin.Settings.SourceId(source), variable)];
            return members[member % members.Count]();
        }

        return
        [
            .. Enumerable
                .Range(0, covered.IsEmpty ? 0 : traces.Values.Max(members => members.Count))
                .Select<int, Func<JoinedWeather>>(member =>
                    () =>
                        Join(
                            hours with
                            {
                                End = covered.End,
                            },
                            sources,
                            (source, variable) => Layers(source, variable, member),
                            WeatherBasis.Perfect
                        )
                ),
        ];
    }

    /// <summary>Whether a run had been published in the hours before a time.</summary>
    public bool HasRunWithin(Hour time, int hours) =>
        _sources.Exists(source =>
            source.IsForecast
            && session.Runs.Newest(Name(source, Quantity.Precipitation), LatestRunKnownAt(source, time)) >= time - hours
        );

    /// <summary>Precipitation averaged over the basin.</summary>
    public HourlySeries MeanRain(Forcing forcing)
    {
        var tree = basin.Catchment.Tree;
        var totalKm2 = tree.AreaKm2;
        float[] shares = [.. tree.Reaches.Select(reach => (float)(reach.AreaKm2 / totalKm2))];
        var (rainMm, start) = (forcing.PrecipitationMm, forcing.Range.Start);
        return new(
            start,
            [
                .. Enumerable
                    .Range(0, forcing.Range.Length)
                    .Select(i => TensorPrimitives.Dot(rainMm.Row(start + i), shares)),
            ]
        );
    }

    private static Hour LatestRunKnownAt(WeatherSettings source, Hour time) =>
        Hour.Containing(time.Start - (source.Model?.Delay ?? TimeSpan.Zero));

    /// <summary>For each member, its series by priority.</summary>
    private List<Func<HourlySeries[]>> Members(
        WeatherSettings source,
        Quantity variable,
        HourRange hours,
        bool runsOnly
    )
    {
        var wanted =
            source.IsForecast || source.IsCalendar
                ? hours
                : hours.Intersect(HourRange.From(hours.Start, BasinWeather.PerfectWeatherHours));
        HourlySeries[] stored = source.IsForecast && runsOnly ? [] : [Stored(source, variable, wanted)];
        var name = Name(source, variable);
        if (
            !source.IsForecast
            || session.Runs.Newest(name, runsOnly ? LatestRunKnownAt(source, hours.Start) : hours.Start) is not { } run
        )
        {
            return [() => stored];
        }

        // Beyond the newest run's end, an older and longer run goes on.
        return
        [
            .. Enumerable
                .Range(0, session.Runs.Members(name, run))
                .Select<int, Func<HourlySeries[]>>(member => () => [session.Runs.Get(name, run, member), .. stored]),
        ];
    }

    private HourlySeries Stored(WeatherSettings source, Quantity variable, HourRange hours)
    {
        if (!source.IsCalendar)
        {
            return session.Series.Read(Name(source, variable), hours);
        }
        var newYear = Hour.Containing(new(FileTimePattern.CalendarYear, 1, 1, 0, 0, 0, TimeSpan.Zero));
        var year = session.Series.Read(Name(source, variable), HourRange.From(newYear, 366 * 24));
        var series = new HourlySeries(hours, year.Columns);
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            var filed = Hour.Containing(hour.Start.AddYears(FileTimePattern.CalendarYear - hour.Start.Year));
            // Calendars often leave out 29 February.
            year.Row(year.Has(filed) || filed.Start is not { Month: 2, Day: 29 } ? filed : filed - 24)
                .CopyTo(series.Row(hour));
        }
        return series;
    }

    private JoinedWeather Join(
        HourRange hours,
        List<WeatherSettings> sources,
        Func<WeatherSettings, Quantity, HourlySeries[]> read,
        WeatherBasis ofObserved
    )
    {
        var basis = new HourlySeries(hours);
        Array.Fill(basis.Values, (float)WeatherBasis.Bridged);
        HourlySeries Joined(Quantity variable)
        {
            var layers = (
                from source in sources
                where source.Variables.Contains(variable)
                let spread = source.IsBasinMean ? Spread(source, variable) : ([], [])
                from series in read(source, variable)
                where series.Extent().Overlaps(hours)
                select (Series: series, source.IsForecast, Spread: spread)
            ).ToList();

            // A variable that no source has needs no column for each unit.
            var joined = new HourlySeries(hours, layers.Count > 0 || variable == Quantity.Precipitation ? Units : 1);
            for (var hour = hours.Start; hour < hours.End; hour++)
            {
                if (
                    layers.Find(layer => layer.Series.Has(hour)) is ({ } series, var isForecast, var (factors, offsets))
                )
                {
                    Take(series.Row(hour), factors, offsets, joined.Row(hour));
                    if (variable == Quantity.Precipitation)
                    {
                        basis.Row(hour)[0] = (float)(isForecast ? WeatherBasis.Forecast : ofObserved);
                    }
                }
            }

            return joined;
        }

        var forcing = new Forcing(Joined(Quantity.Precipitation), Joined(Quantity.Temperature), Joined(Quantity.Pet));
        if (Temperatures.Value is { IsEmpty: false, Start: var first })
        {
            foreach (var gap in hours.RunsWhere(hour => hour > first && !forcing.TemperatureC.Has(hour)))
            {
                basis.Rows(gap).Fill((float)WeatherBasis.Bridged);
            }
        }
        return new(forcing, basis);
    }

    private static void Take(ReadOnlySpan<float> row, float[] factors, float[] offsets, Span<float> units)
    {
        if (factors.Length == 0)
        {
            row.CopyTo(units);
        }
        for (var unit = 0; unit < factors.Length; unit++)
        {
            units[unit] = row[0] * factors[unit] + offsets[unit];
        }
    }

    /// <summary>From a basin mean to each unit: higher ones are colder and wetter, and the mean is kept.</summary>
    private (float[] Factors, float[] Offsets) Spread(WeatherSettings source, Quantity variable)
    {
        var tree = basin.Catchment.Tree;
        double HeightM(int unit) => tree.Reaches[unit].MeanElevationM ?? source.ElevationM ?? 0;
        var (meanM, meanWetness) = (
            source.ElevationM ?? tree.MeanByArea(HeightM),
            tree.MeanByArea(unit => Altitude.RelativePrecipitation(HeightM(unit)))
        );
        var units = Enumerable.Range(0, Units);
        return (
            [
                .. units.Select(unit =>
                    variable == Quantity.Precipitation
                        ? (float)(Altitude.RelativePrecipitation(HeightM(unit)) / meanWetness)
                        : 1
                ),
            ],
            [
                .. units.Select(unit =>
                    variable == Quantity.Temperature ? (float)Altitude.WarmingC(meanM, HeightM(unit)) : 0
                ),
            ]
        );
    }

    private string Name(WeatherSettings source, Quantity variable) =>
        StoreKeys.Weather(basin.Settings.SourceId(source), variable);
}
