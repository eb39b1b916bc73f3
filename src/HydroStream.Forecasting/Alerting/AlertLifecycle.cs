using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>A tracker after it has seen a forecast, and the step to tell, if there is one.</summary>
internal sealed record TrackerUpdate(AlertTracker Next, AlertNotice? News);

/// <summary>A tracker after a step has been told, and the alert with that step.</summary>
internal sealed record ToldStep(AlertTracker Next, Alert Alert);

/// <summary>Decides when an alert is expected, begins, changes, ends or is withdrawn.</summary>
internal static class AlertLifecycle
{
    /// <summary>Forecasts further apart than this cannot flap, and waiting for the next would come too late.</summary>
    private const int FlappingHours = 12;

    private const int LeastStartShiftHours = 48;
    private const int LeastEndShiftHours = 72;

    /// <param name="tracker">What is remembered of this rule and subject.</param>
    /// <param name="period">The period that the newest forecast sees, if any.</param>
    /// <param name="now">The hour under way.</param>
    /// <param name="certain">Whether it is a fact, which needs no second forecast.</param>
    public static TrackerUpdate See(this AlertTracker tracker, AlertPeriod? period, Hour now, bool certain)
    {
        // An alert takes at most one step an hour, so that looking at the same forecast again changes nothing.
        var lastStep = tracker.OpenAlert?.Last.Time ?? tracker.PreviousAlertEnd;
        if (now < tracker.LastSeen || (!certain && lastStep >= now))
        {
            return new TrackerUpdate(tracker, News: null);
        }

        var seen = tracker with { LastSeen = now, Proposed = null };
        if (NextStep(tracker.OpenAlert, period, now) is not { } news)
        {
            return new TrackerUpdate(seen, News: null);
        }
        return certain || IsConfirmed(tracker, news, now)
            ? new TrackerUpdate(seen, news)
            : new TrackerUpdate(seen with { Proposed = news }, News: null);
    }

    /// <summary>Adds a step to the open alert, or opens an alert with it.</summary>
    public static ToldStep Tell(
        this AlertTracker tracker,
        string basinId,
        string ruleId,
        AlertSubject subject,
        AlertNotice news
    )
    {
        Alert alert;
        if (tracker.OpenAlert is { } open)
        {
            alert = open with { Subject = subject, Notices = [.. open.Notices, news] };
        }
        else
        {
            var id = DocumentJson.Signature(basinId, ruleId, subject.Id, news.Time, tracker.PreviousAlertEnd);
            alert = new Alert(id, ruleId, subject, [news]);
        }

        // The end always moves on, so that two alerts within one hour get different ids.
        var next = alert.IsOpen
            ? tracker with
            {
                OpenAlert = alert,
            }
            : tracker with
            {
                OpenAlert = null,
                PreviousAlertEnd = Hour.Max(news.Time, tracker.PreviousAlertEnd + 1),
            };
        return new ToldStep(next, alert);
    }

    /// <summary>The step that a period calls for, if it ends, withdraws, puts off or shortens an alert.</summary>
    public static AlertNotice? Relief(Alert open, AlertPeriod? period, Hour now)
    {
        if (NextStep(open, period, now) is not { } news)
        {
            return null;
        }
        var told = open.Last.Period.Hours;
        var isRelief = news.Step switch
        {
            AlertStep.Ended or AlertStep.Withdrawn => true,
            AlertStep.Changed => news.Period.Hours.Start > told.Start || news.Period.Hours.End < told.End,
            _ => false,
        };
        return isRelief ? news : null;
    }

    /// <summary>A step is usually told only when the forecasts of two different hours call for it.</summary>
    private static bool IsConfirmed(AlertTracker tracker, AlertNotice news, Hour now)
    {
        var wasProposedEarlier =
            tracker.Proposed is { } proposed && proposed.Time < now && AreAlike(proposed.Step, news.Step);
        var wasExpected = tracker.OpenAlert is not null && news.Step == AlertStep.Begun;
        var cannotWait =
            now - tracker.LastSeen > FlappingHours && news.Step is not (AlertStep.Changed or AlertStep.Withdrawn);
        return wasProposedEarlier || wasExpected || cannotWait;
    }

    /// <summary>A period that was expected an hour ago and has begun now is the same news.</summary>
    private static bool AreAlike(AlertStep first, AlertStep second) =>
        first == second || (Opens(first) && Opens(second));

    private static bool Opens(AlertStep step) => step is AlertStep.Expected or AlertStep.Begun;

    private static AlertNotice? NextStep(Alert? open, AlertPeriod? period, Hour now)
    {
        if (period is null)
        {
            return open is null ? null : Close(open, now);
        }
        var hasStarted = period.Hours.Start <= now;
        if (open is null)
        {
            return new AlertNotice(hasStarted ? AlertStep.Begun : AlertStep.Expected, now, period);
        }
        if (period.Hours.End <= now)
        {
            return new AlertNotice(AlertStep.Ended, now, period);
        }
        if (hasStarted && !open.HasBegun)
        {
            return new AlertNotice(AlertStep.Begun, now, period);
        }
        return HasMoved(open.Last, period) ? new AlertNotice(AlertStep.Changed, now, period) : null;
    }

    /// <summary>The step for an alert whose period the forecast no longer sees.</summary>
    private static AlertNotice Close(Alert open, Hour now)
    {
        var told = open.Last.Period;
        return open.HasBegun
            ? new AlertNotice(
                AlertStep.Ended,
                now,
                told with
                {
                    Hours = told.Hours with { End = now },
                    OpenEnded = false,
                }
            )
            : new AlertNotice(AlertStep.Withdrawn, now, told);
    }

    /// <summary>The further off a time was when it was told, the more it may move before that is news.</summary>
    private static bool HasMoved(AlertNotice told, AlertPeriod period)
    {
        var before = told.Period.Hours;
        var after = period.Hours;
        var startShiftHours = Math.Abs(after.Start - before.Start);
        if (startShiftHours >= Math.Max(LeastStartShiftHours, (before.Start - told.Time) / 2))
        {
            return true;
        }

        // A period that outlasts the forecast can only be known to end later than was told, never earlier.
        var endShiftHours = period.OpenEnded ? after.End - before.End : Math.Abs(after.End - before.End);
        return !told.Period.OpenEnded && endShiftHours >= Math.Max(LeastEndShiftHours, before.End - told.Time);
    }
}
