using HydroStream.Hydrology.WeatherError;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Weather;

/// <summary>Sets a basin's archived weather runs beside the weather that was then observed.</summary>
/// <param name="weather">The basin's weather.</param>
/// <param name="usual">Its usual weather, if that is known.</param>
internal sealed class PastForecasts(BasinWeather weather, UsualWeather? usual)
{
    private static readonly int HorizonHours = WeatherErrors.Default.Days.Length * Hour.PerDay;

    private readonly Dictionary<Hour, List<ForecastPair>> _pairsByPublication = [];
    private readonly Dictionary<Hour, ObservedMeans> _observedByChunk = [];

    /// <summary>
    /// The year before the UTC day of a time. Its forecasts and observations are all that count then.
    /// </summary>
    public static HourRange YearBefore(Hour now)
    {
        var today = now - now.PlaceIn(Hour.PerDay);
        return new HourRange(today - 365 * Hour.PerDay, today);
    }

    /// <summary>The runs of one day share their errors, so only the first of each day is scored.</summary>
    public List<Hour> ScoredPublications(HourRange hours) =>
        [.. weather.Publications(hours).DistinctBy(time => time - time.PlaceIn(Hour.PerDay))];

    /// <summary>The errors as they could be known at a time.</summary>
    public WeatherErrors ErrorsAt(Hour now) => WeatherErrorFit.Fit(PairsWithin(YearBefore(now)));

    public IEnumerable<ForecastPair> PairsWithin(HourRange hours) =>
        ScoredPublications(hours).SelectMany(PairsOf).Where(pair => pair.Hours.End <= hours.End);

    private List<ForecastPair> PairsOf(Hour published)
    {
        if (!_pairsByPublication.TryGetValue(published, out var pairs))
        {
            pairs = Pair(published);
            _pairsByPublication[published] = pairs;
        }
        return pairs;
    }

    private List<ForecastPair> Pair(Hour published)
    {
        var hours = HourRange.From(published, HorizonHours);
        var observed = Observed(hours);
        if (observed.RainMm.Extent().IsEmpty || weather.AsPublishedBy(published, hours) is not { } future)
        {
            return [];
        }
        var forcing = future.ReadMember(0).Forcing;
        RunBlend.Apply(weather, future, forcing);
        var forecasts = weather.Means.On(future.Days, forcing);

        // A run that is published some hours after its start has only a part of its first day left.
        bool IsScored(LeadDay day) =>
            day.Hours.Length >= Hour.PerDay / 2 && day.Hours.EachHour().All(observed.RainMm.Has);

        return
        [
            .. from one in future.Days.Zip(forecasts)
            let day = one.First
            where IsScored(day)
            select new ForecastPair(
                day.Hours,
                day.Number,
                Forecast: one.Second,
                day.MeanOf(observed.RainMm, observed.TemperatureC),
                usual?.At(day.Hours.Start) ?? UsualDay.MeanOf(forecasts)
            ),
        ];
    }

    private ObservedMeans Observed(HourRange hours)
    {
        var means = new ObservedMeans(new HourlySeries(hours), new HourlySeries(hours));
        foreach (var piece in SeriesChunks.SplitByChunk(hours))
        {
            var start = SeriesChunks.ChunkStart(piece.Start);
            if (!_observedByChunk.TryGetValue(start, out var chunk))
            {
                var forcing = weather.Observed(HourRange.From(start, SeriesChunks.ChunkHours));
                chunk = new ObservedMeans(weather.Means.RainMm(forcing), weather.Means.TemperatureC(forcing));
                _observedByChunk[start] = chunk;
            }
            means.RainMm.CopyFrom(chunk.RainMm);
            means.TemperatureC.CopyFrom(chunk.TemperatureC);
        }
        return means;
    }

    private sealed record ObservedMeans(HourlySeries RainMm, HourlySeries TemperatureC);
}
