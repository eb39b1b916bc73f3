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

/// <summary>
/// Joins a basin's stored sources into forcing. For each variable and hour, the first source that has it counts.
/// </summary>
internal sealed class BasinWeather(Session session, Basin basin)
{
    /// <summary>How much observed weather may stand in for a forecast.</summary>
    public const int PerfectWeatherHours = 10 * Hour.PerDay;

    /// <summary>A forecast may begin one step after now, and so short a gap hardly moves a river.</summary>
    private const int LongestForecastGapHours = 3;

    /// <summary>Models make a long run at least once a day, which may outlast the short runs after it.</summary>
    private const int OlderRunHours = Hour.PerDay;

    private const int LeapYearHours = 366 * Hour.PerDay;

    private readonly List<WeatherSettings> _sources = [.. basin.Settings.Sources.OrderBy(Precedence)];

    private Lazy<HourRange> TemperatureExtent => field ??= new Lazy<HourRange>(() => Extent(Quantity.Temperature));

    public BasinMeans Means => field ??= new BasinMeans(basin.Catchment.Tree);

    /// <summary>The hours from the first that any source has to the last.</summary>
    public HourRange Extent(Quantity variable) =>
        _sources.Select(source => SourceExtent(source, variable)).Aggregate((hull, extent) => hull.Hull(extent));

    public JoinedWeather Past(HourRange hours) =>
        Join(hours, _sources, (source, variable) => [ReadStored(source, variable, hours)], WeatherBasis.Observed);

    /// <summary>The past without the hours that only a forecast or a calendar has.</summary>
    public Forcing Observed(HourRange hours)
    {
        var observing = _sources.FindAll(source => Precedence(source) == 0);
        HourlySeries[] Read(WeatherSettings source, Quantity variable) => [ReadStored(source, variable, hours)];

        return Join(hours, observing, Read, WeatherBasis.Observed).Forcing;
    }

    /// <summary>The weather from now for as long as there is precipitation; null without any.</summary>
    /// <param name="hours">The hours from now to the horizon.</param>
    /// <param name="perfect">Whether observed weather stands in for a forecast.</param>
    public FutureWeather? Future(HourRange hours, bool perfect)
    {
        var sources = _sources.FindAll(source => source.IsForecast || source.IsCalendar || perfect);
        return Future(hours, sources, publishedBy: null);
    }

    /// <summary>The weather of some hours from nothing but the runs that had been published by a time.</summary>
    public FutureWeather? AsPublishedBy(Hour time, HourRange hours) =>
        Future(hours, _sources.FindAll(source => source.IsForecast || source.IsCalendar), time);

    /// <summary>The times within some hours at which runs of precipitation were published, in order.</summary>
    public List<Hour> Publications(HourRange hours)
    {
        IEnumerable<Hour> Of(WeatherSettings source)
        {
            var delayHours = DelayHours(source);
            var starts = new HourRange(hours.Start - delayHours, hours.End - delayHours);
            return session
                .Runs.Starts(SeriesKey(source, Quantity.Precipitation), starts)
                .Select(run => run + delayHours);
        }
        return [.. _sources.Where(source => source.IsForecast).SelectMany(Of).Distinct().Order()];
    }

    /// <summary>The share of some hours whose precipitation comes from a weather model.</summary>
    public double ModelledShare(HourRange hours)
    {
        var sources = _sources.FindAll(source => source.Variables.Contains(Quantity.Precipitation));
        if (!sources.Exists(source => source.IsModelled))
        {
            return 0;
        }

        IEnumerable<WeatherSettings> GiversIn(HourRange piece)
        {
            var rain = sources.ConvertAll(source => ReadStored(source, Quantity.Precipitation, piece));
            var givers = piece.EachHour().Select(hour => rain.FindIndex(series => series.Has(hour)));
            return givers.Where(giver => giver >= 0).Select(giver => sources[giver]);
        }
        return SeriesChunks
            .SplitByChunk(hours)
            .SelectMany(GiversIn)
            .Select(source => source.IsModelled ? 1.0 : 0)
            .DefaultIfEmpty()
            .Average();
    }

    /// <summary>Observations come first, then forecasts, then calendars.</summary>
    private static int Precedence(WeatherSettings source) =>
        source switch
        {
            { IsCalendar: true } => 2,
            { IsForecast: true } => 1,
            _ => 0,
        };

    /// <summary>The time from a run's start to its publication.</summary>
    private static int DelayHours(WeatherSettings source) => (int)Math.Ceiling(source.Model?.Delay.TotalHours ?? 0);

    private FutureWeather? Future(HourRange hours, List<WeatherSettings> sources, Hour? publishedBy)
    {
        var ensembles = new Dictionary<string, SourceEnsemble>();
        var rain = new List<HourlySeries>();
        Hour? run = null;
        foreach (var source in sources)
        {
            foreach (var variable in WeatherField.Variables)
            {
                ensembles.Add(SeriesKey(source, variable), FindEnsemble(source, variable, hours, publishedBy));
            }
            var ofSource = ensembles[SeriesKey(source, Quantity.Precipitation)];
            var layers = ofSource.Read(member: 0);
            rain.AddRange(layers);
            if (Array.Exists(layers, layer => layer.Extent().Overlaps(hours)))
            {
                run ??= ofSource.Run;
            }
        }
        var forecastHours = UntilFirstGap(hours, rain);
        if (forecastHours.IsEmpty)
        {
            return null;
        }

        JoinedWeather ReadMember(int member) =>
            Join(
                forecastHours,
                sources,
                (source, variable) => ensembles[SeriesKey(source, variable)].Read(member),
                WeatherBasis.Perfect
            );

        return new FutureWeather(
            forecastHours,
            run,
            ensembles.Values.Max(ensemble => ensemble.MemberCount),
            ReadMember
        );
    }

    /// <summary>Missing weather is not dry weather, so a forecast ends where its precipitation first fails.</summary>
    private HourRange UntilFirstGap(HourRange hours, List<HourlySeries> rain)
    {
        // The accumulation model stores no water, so a single hour without rain would read as a dry river.
        var longestBridgedHours = basin.Settings.Model == ModelKind.Accumulation ? 0 : LongestForecastGapHours;
        var gaps = hours.RunsWhere(hour => !rain.Exists(series => series.Has(hour)));
        var ending = gaps.FirstOrDefault(gap => gap.Length > longestBridgedHours || gap.End == hours.End);
        return ending.IsEmpty ? hours : hours with { End = ending.Start };
    }

    private HourRange SourceExtent(WeatherSettings source, Quantity variable)
    {
        var extent = session.Series.Extent(SeriesKey(source, variable));
        if (extent.IsEmpty)
        {
            return default;
        }
        return source.IsCalendar ? HourRange.All : extent;
    }

    private SourceEnsemble FindEnsemble(WeatherSettings source, Quantity variable, HourRange hours, Hour? publishedBy)
    {
        if (!source.IsForecast)
        {
            var usable = source.IsCalendar ? hours : hours.Intersect(HourRange.From(hours.Start, PerfectWeatherHours));
            HourlySeries[] only = [ReadStored(source, variable, usable)];
            return new SourceEnsemble(run: null, memberCount: 1, _ => only);
        }

        // The stored series has each hour from the newest run of all. In the past, that would be knowing the future.
        var key = SeriesKey(source, variable);
        var isInThePast = publishedBy is not null || session.Runs.Newest(key, Hour.Latest) > hours.Start;
        var latestRun = isInThePast ? (publishedBy ?? hours.Start) - DelayHours(source) : hours.Start;
        if (session.Runs.Newest(key, latestRun) is not { } run)
        {
            HourlySeries[] plain = isInThePast ? [] : [ReadStored(source, variable, hours)];
            return new SourceEnsemble(run: null, memberCount: 1, _ => plain);
        }

        // Before the newest run's first hour and beyond its end, older runs go on. A table is often replayed, and
        // must give the same forecast whether or not its later runs are there yet.
        var goesByRuns = isInThePast || source.IsBasinMean;
        HourlySeries[] older = goesByRuns ? OlderRuns(key, run, hours) : [ReadStored(source, variable, hours)];
        return new SourceEnsemble(run, session.Runs.CountMembers(key, run), member =>
            [session.Runs.Get(key, run, member), .. older]
        );
    }

    /// <summary>The controls of the runs just before one, newest first, unless that one covers all the hours.</summary>
    private HourlySeries[] OlderRuns(string key, Hour run, HourRange hours)
    {
        if (session.Runs.Get(key, run).Extent().Intersect(hours) == hours)
        {
            return [];
        }
        var starts = session.Runs.Starts(key, new HourRange(run - OlderRunHours, run));
        return [.. starts.OrderDescending().Select(start => session.Runs.Get(key, start))];
    }

    private HourlySeries ReadStored(WeatherSettings source, Quantity variable, HourRange hours)
    {
        var key = SeriesKey(source, variable);
        return source.IsCalendar ? RepeatCalendar(key, hours) : session.Series.Read(key, hours);
    }

    /// <summary>Fills any hours from the one year that a calendar source holds.</summary>
    private HourlySeries RepeatCalendar(string key, HourRange hours)
    {
        var newYear = Hour.Containing(new DateTimeOffset(FileTimePattern.CalendarYear, 1, 1, 0, 0, 0, TimeSpan.Zero));
        var year = session.Series.Read(key, HourRange.From(newYear, LeapYearHours));
        var series = new HourlySeries(hours, year.Columns);
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            var calendarHour = Hour.Containing(hour.Start.AddYears(FileTimePattern.CalendarYear - hour.Start.Year));

            // Calendars often leave out 29 February.
            var isMissingLeapDay = !year.Has(calendarHour) && calendarHour.Start is { Month: 2, Day: 29 };
            year.Row(isMissingLeapDay ? calendarHour - Hour.PerDay : calendarHour).CopyTo(series.Row(hour));
        }
        return series;
    }

    private JoinedWeather Join(
        HourRange hours,
        List<WeatherSettings> sources,
        Func<WeatherSettings, Quantity, HourlySeries[]> read,
        WeatherBasis observedBasis
    )
    {
        List<Layer> LayersOf(Quantity variable) =>
            [
                .. from source in sources
                where source.Variables.Contains(variable)
                let adjustment = AdjustmentFor(source, variable)
                from series in read(source, variable)
                where series.Extent().Overlaps(hours)
                select new Layer(series, source.IsForecast ? WeatherBasis.Forecast : observedBasis, adjustment),
            ];

        var basis = new HourlySeries(hours);
        Array.Fill(basis.Values, (float)WeatherBasis.Bridged);
        var forcing = new Forcing(
            Merge(LayersOf(Quantity.Precipitation), hours, basis),
            MergeOptional(LayersOf(Quantity.Temperature), hours),
            MergeOptional(LayersOf(Quantity.Pet), hours)
        );
        MarkTemperatureGaps(forcing, hours, basis);
        return new JoinedWeather(forcing, basis);
    }

    private ElevationAdjustment? AdjustmentFor(WeatherSettings source, Quantity variable) =>
        source.IsBasinMean ? new ElevationAdjustment(basin.Catchment.Tree, source.ElevationM, variable) : null;

    /// <summary>A variable that no source has needs no column for each unit.</summary>
    private HourlySeries MergeOptional(List<Layer> layers, HourRange hours) =>
        layers.Count == 0 ? new HourlySeries(hours) : Merge(layers, hours, basis: null);

    /// <summary>Takes each hour from the first layer that has it, and notes that layer's basis if asked to.</summary>
    private HourlySeries Merge(List<Layer> layers, HourRange hours, HourlySeries? basis)
    {
        var merged = new HourlySeries(hours, basin.Catchment.Tree.Count);

        // The first layer is written last, over the others.
        foreach (var layer in Enumerable.Reverse(layers))
        {
            var given = layer.Series.Range.Intersect(hours);
            for (var hour = given.Start; hour < given.End; hour++)
            {
                if (!layer.Series.Has(hour))
                {
                    continue;
                }
                layer.CopyRow(hour, merged.Row(hour));
                basis?.Row(hour)[0] = (float)layer.Basis;
            }
        }
        return merged;
    }

    /// <summary>Once a basin's temperature record has begun, an hour without temperature counts as bridged.</summary>
    private void MarkTemperatureGaps(Forcing forcing, HourRange hours, HourlySeries basis)
    {
        var recorded = TemperatureExtent.Value;
        if (recorded.IsEmpty)
        {
            return;
        }
        foreach (var gap in hours.RunsWhere(hour => hour > recorded.Start && !forcing.TemperatureC.Has(hour)))
        {
            basis.Rows(gap).Fill((float)WeatherBasis.Bridged);
        }
    }

    private string SeriesKey(WeatherSettings source, Quantity variable) =>
        StoreKeys.Weather(basin.Settings.SourceId(source), variable);

    /// <summary>The members that one source has of one variable.</summary>
    private sealed class SourceEnsemble(Hour? run, int memberCount, Func<int, HourlySeries[]> read)
    {
        public Hour? Run => run;

        public int MemberCount => memberCount;

        /// <summary>A member's series in order of precedence. A small ensemble repeats its members.</summary>
        public HourlySeries[] Read(int member) => read(member % memberCount);
    }

    /// <summary>One series that may supply a variable. Only a basin mean has an adjustment.</summary>
    private sealed record Layer(HourlySeries Series, WeatherBasis Basis, ElevationAdjustment? Adjustment)
    {
        public void CopyRow(Hour hour, Span<float> units)
        {
            if (Adjustment is null)
            {
                Series.Row(hour).CopyTo(units);
            }
            else
            {
                Adjustment.Distribute(Series.Row(hour)[0], units);
            }
        }
    }
}
