using HydroStream.Pipeline.Configuration;

namespace HydroStream.Pipeline.Alerts;

/// <summary>One step of an alert in plain words and in figures. It is also the body of a JSON webhook.</summary>
/// <param name="Id">The same on every attempt, so that a receiver can drop a repeat.</param>
/// <param name="AlertId">The same for all steps of a period.</param>
/// <param name="Rule">The rule's id.</param>
/// <param name="Site">A site's id, or a source's name.</param>
/// <param name="Step">expected, begun, changed, ended, withdrawn or test.</param>
/// <param name="Time">The hour in which it was decided.</param>
/// <param name="Title">One line.</param>
/// <param name="Text">The whole message.</param>
/// <param name="Link">The site's page.</param>
internal sealed record Message(
    string Id,
    string AlertId,
    string Rule,
    string Site,
    string Step,
    DateTimeOffset Time,
    string Title,
    string Text,
    string Link
)
{
    public DateTimeOffset? Start { get; init; }

    /// <summary>Null when the forecast ends first.</summary>
    public DateTimeOffset? End { get; init; }

    public double? Probability { get; init; }

    public double? LowestFlowM3s { get; init; }

    public double? EnergyLostKwh { get; init; }

    public static string Figure(double? value) =>
        value is not { } number ? "?"
        : number >= 1000 ? $"{number:#,0}"
        : $"{double.Parse($"{number:G3}"):0.######}";

    public static Message Test(AlertSettings rule, Uri page, DateTimeOffset now)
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

    public static Message Of(Alert alert, LocalCalendar calendar, Uri page)
    {
        var (subject, (step, time, period)) = (alert.Subject, alert.Last);
        var link =
            page.AbsoluteUri.TrimEnd('/')
            + (subject.Kind == Trouble.StaleSource ? "/status" : $"/site?id={Uri.EscapeDataString(subject.Id)}");
        var (start, end) = (calendar.Words(period.Hours.Start), calendar.Words(period.Hours.End));
        var until =
            !period.OpenEnded ? $" to {end}"
            : subject.Kind == Trouble.StaleSource ? ""
            : $" to at least {end}";
        var (headline, sentence) = step switch
        {
            AlertStep.Expected => ("expected", $"is expected from {start}{until}"),
            AlertStep.Begun => ("has begun", $"has begun, and lasts from {start}{until}"),
            AlertStep.Changed => ("has changed", $"is now expected from {start}{until}"),
            AlertStep.Ended => ("has ended", $"has ended. It lasted from {start}{until}"),
            _ => ("not expected after all", $"is not expected after all. It had been forecast from {start}{until}"),
        };
        var ofRiver = subject.Kind != Trouble.StaleSource && step != AlertStep.Withdrawn;
        string?[] lines =
        [
            $"{subject.Name}: {subject.Condition} {sentence} ({calendar.Zone.Id} time).",
            ofRiver && alert.IsOpen && period.Probability is not null
                ? $"Likelihood: {period.Probability * 100:0} %."
                : null,
            !ofRiver ? period.Cause
            : subject.Kind == Trouble.FloodShutdown ? $"Highest flow: {Figure(period.HighestFlowM3s)} m³/s."
            : $"Lowest flow: {Figure(period.LowestFlowM3s)} m³/s.",
            ofRiver && period.LostKwh is { } kwh
                ? $"Energy lost: about {Figure(kwh)} kWh, against the river's median flow."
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
