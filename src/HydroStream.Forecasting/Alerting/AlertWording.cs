using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Puts an alert into the words of its message.</summary>
internal static class AlertWording
{
    public static AlertMessage Test(AlertSettings rule, Uri page, DateTimeOffset now)
    {
        var id = $"test-{Guid.NewGuid():N}";
        return new(
            id,
            id,
            rule.Id,
            "",
            "test",
            now,
            "HydroStream: test message",
            $"This is a test of the alert {rule.Id}. Nothing is wrong.\n{page}",
            $"{page}"
        );
    }

    public static AlertMessage Of(Alert alert, LocalCalendar calendar, Uri page)
    {
        var (subject, (step, time, period)) = (alert.Subject, alert.Last);
        var link =
            page.AbsoluteUri.TrimEnd('/')
            + (subject.Kind == AlertKind.StaleSource ? "/status" : $"/site?id={Uri.EscapeDataString(subject.Id)}");
        var (start, end) = (calendar.Format(period.Hours.Start), calendar.Format(period.Hours.End));
        var until =
            !period.OpenEnded ? $" to {end}"
            : subject.Kind == AlertKind.StaleSource ? ""
            : $" to at least {end}";
        var (headline, sentence) = step switch
        {
            AlertStep.Expected => ("expected", $"is expected from {start}{until}"),
            AlertStep.Begun => ("has begun", $"has begun, and lasts from {start}{until}"),
            AlertStep.Changed => ("has changed", $"is now expected from {start}{until}"),
            AlertStep.Ended => ("has ended", $"has ended. It lasted from {start}{until}"),
            _ => ("not expected after all", $"is not expected after all. It had been forecast from {start}{until}"),
        };
        var ofRiver = subject.Kind != AlertKind.StaleSource && step != AlertStep.Withdrawn;
        string?[] lines =
        [
            $"{subject.Name}: {subject.Condition} {sentence} ({calendar.Zone.Id} time).",
            ofRiver && alert.IsOpen && period.Probability is not null
                ? $"Likelihood: {period.Probability * 100:0} %."
                : null,
            !ofRiver ? period.Cause
            : subject.Kind == AlertKind.FloodShutdown ? $"Highest flow: {Figures.InWords(period.HighestFlowM3s)} m³/s."
            : $"Lowest flow: {Figures.InWords(period.LowestFlowM3s)} m³/s.",
            ofRiver && period.LostKwh is { } kwh
                ? $"Energy lost: about {Figures.InWords(kwh)} kWh, against the river's median flow."
                : null,
            link,
        ];
        var title =
            $"{string.Concat(subject.Name.Select(letter => char.IsControl(letter) ? ' ' : letter))}: {subject.Kind.Snake().Replace('_', ' ')} {headline}";
        return new(
            $"{alert.Id}-{alert.Notices.Count:000}",
            alert.Id,
            alert.Rule,
            subject.Id,
            step.Snake(),
            time.Start,
            title,
            string.Join('\n', lines.OfType<string>()),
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
}
