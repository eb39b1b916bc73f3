using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Puts an alert into the words of its message.</summary>
internal static class AlertWording
{
    public static AlertMessage Test(AlertSettings rule, Uri dashboard, DateTimeOffset now)
    {
        var id = $"test-{Guid.NewGuid():N}";
        return new AlertMessage(
            id,
            id,
            rule.Id,
            "",
            "test",
            now,
            "HydroStream: test message",
            $"This is a test of the alert {rule.Id}. Nothing is wrong.\n{dashboard.AbsoluteUri}",
            dashboard.AbsoluteUri
        );
    }

    public static string StaleNote(string reason) => $"The forecast is stale. {reason}.";

    public static AlertMessage Of(Alert alert, LocalCalendar calendar, Uri dashboard, string? staleReason = null)
    {
        var subject = alert.Subject;
        var (step, time, period) = alert.Last;
        var link = Link(subject, dashboard);
        var predicate = Predicate(step, Dates(subject, period, calendar));
        var restsOnForecast = subject.Kind != AlertKind.StaleSource;
        string[] staleNote = restsOnForecast && staleReason is not null ? [StaleNote(staleReason)] : [];
        string[] lines =
        [
            $"{subject.Name}: {subject.Condition} {predicate} ({calendar.Zone.Id} time).",
            .. Details(alert),
            .. staleNote,
            link,
        ];
        return new AlertMessage(
            $"{alert.Id}-{alert.Notices.Count:000}",
            alert.Id,
            alert.Rule,
            subject.Id,
            step.ToSnakeCase(),
            time.Start,
            Title(subject, step),
            string.Join('\n', lines),
            link
        )
        {
            Start = period.Hours.Start.Start,
            End = period.OpenEnded ? null : period.Hours.End.Start,
            Probability = period.Probability,
            LowestFlowM3s = period.LowestFlowM3s,
            EnergyLostKwh = period.LostKwh,
        };
    }

    private static string Title(AlertSubject subject, AlertStep step)
    {
        var name = string.Concat(subject.Name.Select(letter => char.IsControl(letter) ? ' ' : letter));
        var kind = subject.Kind.ToSnakeCase().Replace('_', ' ');
        var news = step switch
        {
            AlertStep.Expected => "expected",
            AlertStep.Begun => "has begun",
            AlertStep.Changed => "has changed",
            AlertStep.Ended => "has ended",
            _ => "not expected after all",
        };
        return $"{name}: {kind} {news}";
    }

    private static string Predicate(AlertStep step, string dates) =>
        step switch
        {
            AlertStep.Expected => $"is expected {dates}",
            AlertStep.Begun => $"has begun, and lasts {dates}",
            AlertStep.Changed => $"is now expected {dates}",
            AlertStep.Ended => $"has ended. It lasted {dates}",
            _ => $"is not expected after all. It had been forecast {dates}",
        };

    private static string Dates(AlertSubject subject, AlertPeriod period, LocalCalendar calendar)
    {
        var start = calendar.Format(period.Hours.Start);
        var end = calendar.Format(period.Hours.End);
        if (!period.OpenEnded)
        {
            return $"from {start} to {end}";
        }
        return subject.Kind is AlertKind.StaleSource or AlertKind.Underproduction
            ? $"from {start}"
            : $"from {start} to at least {end}";
    }

    private static IEnumerable<string> Details(Alert alert)
    {
        var (step, _, period) = alert.Last;
        if (alert.Subject.Kind == AlertKind.Underproduction)
        {
            if (period is { OpenEnded: true, Cause: { } cause })
            {
                yield return cause;
            }
            var lost = period.OpenEnded ? "Energy lost so far" : "Energy lost";
            yield return $"{lost}: about {Figures.InWords(period.LostKwh)} kWh.";
            yield break;
        }
        if (alert.Subject.Kind == AlertKind.StaleSource || step == AlertStep.Withdrawn)
        {
            if (period.Cause is not null)
            {
                yield return period.Cause;
            }
            yield break;
        }
        if (alert.IsOpen && period.Probability is not null)
        {
            yield return $"Likelihood: {period.Probability * 100:0} %.";
        }
        yield return alert.Subject.Kind == AlertKind.FloodShutdown
            ? $"Highest flow: {Figures.InWords(period.HighestFlowM3s)} m³/s."
            : $"Lowest flow: {Figures.InWords(period.LowestFlowM3s)} m³/s.";
        if (period.LostKwh is { } lostKwh)
        {
            yield return $"Energy lost: about {Figures.InWords(lostKwh)} kWh, against the river's median flow.";
        }
    }

    private static string Link(AlertSubject subject, Uri dashboard)
    {
        var path = subject.Kind == AlertKind.StaleSource ? "/status" : $"/site?id={Uri.EscapeDataString(subject.Id)}";
        return dashboard.AbsoluteUri.TrimEnd('/') + path;
    }
}
