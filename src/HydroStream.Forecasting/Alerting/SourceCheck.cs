using HydroStream.Configuration;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Checks whether a source has been stale for as long as a rule asks.</summary>
internal static class SourceCheck
{
    public static Finding Run(PartStatus source, ConditionSettings when, AlertTracker tracker, DateTimeOffset now)
    {
        var hour = Hour.Containing(now);
        var subject = new AlertSubject(
            source.Part,
            $"{source.Basin}, {source.Part}",
            AlertKind.StaleSource,
            "a lack of fresh data"
        );
        var holds = tracker.OpenAlert is null ? HasBeenStaleLongEnough(source, when, now) : source.Stale;
        if (!holds)
        {
            return new Finding(subject, Period: null, hour);
        }
        var start = tracker.OpenAlert?.Last.Period.Hours.Start ?? Hour.Containing(source.StaleSince ?? now);
        var period = new AlertPeriod(new HourRange(start, hour + 1), OpenEnded: true, Probability: 1)
        {
            Cause = source.Problem,
        };
        return new Finding(subject, period, hour);
    }

    /// <summary>A source that has been pulled and has never had data counts at once.</summary>
    public static bool HasBeenStaleLongEnough(PartStatus source, ConditionSettings when, DateTimeOffset now)
    {
        if (!source.Stale)
        {
            return false;
        }
        return source.StaleSince is { } since ? now - since >= when.For : source.LastSuccess is not null;
    }
}
