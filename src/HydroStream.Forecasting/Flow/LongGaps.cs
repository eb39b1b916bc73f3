using HydroStream.Configuration;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>Finds the gaps of more than a day in the weather that a model needs.</summary>
internal sealed class LongGaps(BasinWeather weather, ModelKind model)
{
    /// <summary>One missing row of a daily table is a short gap, also on the day when the clocks go back.</summary>
    private const int LongestShortGapHours = LocalCalendar.LongestDayHours;

    public List<HourRange> In(HourRange hours) => JoinAndKeepLong(ReadGaps(hours));

    /// <summary>The long gaps in weather that has been read already.</summary>
    public List<HourRange> In(JoinedWeather past) => JoinAndKeepLong(GapsIn(past));

    /// <summary>The long gaps up to the end of a replay, without reading the whole record again.</summary>
    /// <param name="replay">The hours that are being run.</param>
    /// <param name="past">Their weather.</param>
    /// <param name="known">The long gaps as the last run left them; null if they were never looked for.</param>
    public List<HourRange> After(Replay replay, JoinedWeather past, IReadOnlyList<HourRange>? known)
    {
        var earlier = replay.History with { End = replay.Hours.Start };

        // A gap that was short where the replay starts may go on, and become long.
        var unsettled = known is null
            ? earlier
            : earlier.Intersect(earlier with { Start = earlier.End - LongestShortGapHours - 1 });
        var settled = (known ?? [])
            .Select(gap => gap.Intersect(earlier with { End = unsettled.Start }))
            .Where(gap => !gap.IsEmpty);
        return JoinAndKeepLong([.. settled, .. ReadGaps(unsettled), .. GapsIn(past)]);
    }

    private static List<HourRange> JoinAndKeepLong(IEnumerable<HourRange> gaps) =>
        HourRange.Join(gaps, gapHours: 1).FindAll(gap => gap.Length > LongestShortGapHours);

    private IEnumerable<HourRange> ReadGaps(HourRange hours) =>
        SeriesChunks.SplitByChunk(hours).SelectMany(chunk => GapsIn(weather.Past(chunk)));

    /// <summary>The accumulation model takes no temperature, so it misses none.</summary>
    private IEnumerable<HourRange> GapsIn(JoinedWeather past) =>
        model == ModelKind.Accumulation
            ? past.Basis.Range.RunsWhere(hour => !past.Forcing.PrecipitationMm.Has(hour))
            : past.Basis.Range.RunsWhere(hour => past.Basis[hour] == (float)WeatherBasis.Bridged);
}
