using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Freshness;

/// <summary>Decides whether enough past weather stands behind the state from which a forecast starts.</summary>
internal static class ModelStateCheck
{
    /// <summary>With less weather than this, the flow mostly shows the model's guessed start.</summary>
    private const int LeastHistoryDays = 14;

    /// <summary>A gap of this length can hide a whole storm.</summary>
    private const int LongGapHours = Hour.PerDay;

    /// <summary>A storm that was missed is taken to matter for this long.</summary>
    private const int RecentHours = 14 * Hour.PerDay;

    /// <summary>Returns null if the state is well founded.</summary>
    public static string? WhyUnfounded(Basin basin, Session session, FlowProgress progress)
    {
        // The accumulation model has no soil or groundwater to fill, so it needs no history.
        var needsHistory = basin.Settings.Model != ModelKind.Accumulation;
        if (needsHistory && progress.History.Length < LeastHistoryDays * Hour.PerDay)
        {
            return $"There are fewer than {LeastHistoryDays} days of past weather, so the river's state is a guess";
        }
        if (needsHistory && !progress.SpunUp && HasNeverReadPastWeather(basin, session))
        {
            return "The source of past weather is failing, so the river's state is a guess";
        }
        return DescribeRecentGap(basin, session, progress.History);
    }

    private static bool HasNeverReadPastWeather(Basin basin, Session session)
    {
        var observed = basin
            .Sources.Where(source => source.Settings is WeatherSettings { IsForecast: false, IsCalendar: false })
            .Select(source => Health.Of(session, source.Part))
            .ToList();
        return observed.Count > 0 && observed.TrueForAll(health => health is { DataUntil: null, Problem: not null });
    }

    private static string? DescribeRecentGap(Basin basin, Session session, HourRange history)
    {
        // A gap that ends just within the recent hours must be seen at its length.
        var searched = history.Intersect(new HourRange(history.End - RecentHours - LongGapHours, history.End));
        var rainMm = session.Series.Read(StoreKeys.Rain, searched);
        var gap = searched.RunsWhere(hour => !rainMm.Has(hour)).LastOrDefault(run => run.Length >= LongGapHours);
        return gap.IsEmpty
            ? null
            : $"Precipitation is missing for a day or more before {basin.Calendar.Format(gap.End)}, "
                + "so the flow may be too low";
    }
}
