using HydroStream.Storage;

namespace HydroStream.Pipeline.Alerts;

/// <summary>One rule's memory of one subject, which decides when there is news to tell.</summary>
/// <param name="Open">The alert under way.</param>
/// <param name="Seen">The hour of the last forecast looked at.</param>
/// <param name="Since">The end of the last alert; no new one reaches back before it.</param>
internal sealed record Watch(Alert? Open, Hour Seen, Hour Since)
{
    /// <summary>Forecasts further apart than this cannot flap, and waiting for the next would come too late.</summary>
    private const int FlappingHours = 12;

    private const int LeastStartShiftHours = 48,
        LeastEndShiftHours = 72;

    public static Watch Fresh { get; } = new(null, Hour.Earliest, Hour.Earliest);

    /// <summary>A step that one forecast calls for, and the next must agree with.</summary>
    public Notice? Proposed { get; init; }

    /// <param name="period">What the newest forecast sees.</param>
    /// <param name="now">The hour under way.</param>
    /// <param name="certain">Whether it is a fact, which needs no second forecast.</param>
    /// <returns>The watch from now on, and the step to tell, if any.</returns>
    public (Watch Next, Notice? News) See(Period? period, Hour now, bool certain)
    {
        // One step an hour, so that looking at the same forecast again changes nothing.
        if (now < Seen || (!certain && (Open?.Last.Time ?? Since) >= now))
        {
            return (this, null);
        }
        if (Step(period, now) is not { } news)
        {
            return (this with { Seen = now, Proposed = null }, null);
        }
        var proposed =
            Proposed is { } earlier && earlier.Time < now && Family(earlier.Step) == Family(news.Step) ? earlier : news;
        var agreed =
            certain
            || proposed.Time < now
            || (Open is not null && news.Step == AlertStep.Begun)
            || (now - Seen > FlappingHours && news.Step is not (AlertStep.Changed or AlertStep.Withdrawn));
        return agreed
            ? (this with { Seen = now, Proposed = null }, news)
            : (this with { Seen = now, Proposed = proposed }, null);
    }

    /// <summary>The watch after a step has been told, and the alert with that step.</summary>
    public (Watch Next, Alert Alert) Tell(string basin, string rule, Subject subject, Notice news)
    {
        var alert = Open is null
            ? new(Codec.Signature(basin, rule, subject.Id, news.Time, Since), rule, subject, [news])
            : Open with
            {
                Subject = subject,
                Notices = [.. Open.Notices, news],
            };
        return (
            alert.IsOpen
                ? this with
                {
                    Open = alert,
                }
                : this with
                {
                    Open = null,
                    Since = Hour.Max(news.Time, Since + 1),
                },
            alert
        );
    }

    private static AlertStep Family(AlertStep step) => step == AlertStep.Begun ? AlertStep.Expected : step;

    private Notice? Step(Period? period, Hour now)
    {
        if (Open is null)
        {
            return period is null
                ? null
                : new(period.Hours.Start <= now ? AlertStep.Begun : AlertStep.Expected, now, period);
        }
        var told = Open.Last;
        return period switch
        {
            null when Open.HasBegun => new(
                AlertStep.Ended,
                now,
                told.Period with
                {
                    Hours = told.Period.Hours with { End = now },
                    OpenEnded = false,
                }
            ),
            null => new(AlertStep.Withdrawn, now, told.Period),
            _ when period.Hours.End <= now => new(AlertStep.Ended, now, period),
            _ when !Open.HasBegun && period.Hours.Start <= now => new(AlertStep.Begun, now, period),
            _ => Differs(told, period) ? new(AlertStep.Changed, now, period) : null,
        };
    }

    /// <summary>The further off a time was when it was told, the more it may move unsaid.</summary>
    private static bool Differs(Notice told, Period period)
    {
        var (before, after) = (told.Period.Hours, period.Hours);
        var endShift = period.OpenEnded ? after.End - before.End : Math.Abs(after.End - before.End);
        return Math.Abs(after.Start - before.Start) >= Math.Max(LeastStartShiftHours, (before.Start - told.Time) / 2)
            || (!told.Period.OpenEnded && endShift >= Math.Max(LeastEndShiftHours, before.End - told.Time));
    }
}
