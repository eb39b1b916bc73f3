using HydroStream.Forecasting.Verification;

namespace HydroStream.Forecasting.Retention;

/// <summary>
/// Forecasts thin out with age: every edition, then the last of each hour, then the last of each day.
/// </summary>
internal sealed record ForecastRetention(int KeepDays)
{
    private const int EveryEditionHours = Hour.PerDay;

    /// <summary>Live skill is scored on hourly forecasts, so they last as long as its window.</summary>
    private const int EveryHourHours = LiveScores.WindowDays * Hour.PerDay;

    /// <param name="issued">The hour in which a forecast was issued.</param>
    /// <param name="nextIssued">The hour in which the forecast after it was issued.</param>
    /// <param name="now">The hour from which ages count.</param>
    public bool Keeps(Hour issued, Hour nextIssued, Hour now)
    {
        var ageHours = now - issued;
        if (ageHours > KeepDays * Hour.PerDay)
        {
            return false;
        }
        if (ageHours <= EveryEditionHours)
        {
            return true;
        }
        if (ageHours <= EveryHourHours)
        {
            return nextIssued != issued;
        }
        var nextMidnight = issued - issued.PlaceIn(Hour.PerDay) + Hour.PerDay;
        return nextIssued >= nextMidnight;
    }
}
