using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>The point in the life of an alert that a notice announces.</summary>
internal enum AlertStep
{
    Expected,
    Begun,
    Changed,
    Ended,
    Withdrawn,
}

/// <summary>Hours in which a rule's condition holds, as one forecast sees them.</summary>
/// <param name="Hours">Until recovery, or until the forecast ends.</param>
/// <param name="OpenEnded">Whether the forecast ends first.</param>
/// <param name="Probability">The share of traces in which the condition holds for long enough.</param>
internal sealed record AlertPeriod(HourRange Hours, bool OpenEnded, double? Probability)
{
    public double? LowestFlowM3s { get; init; }

    public double? HighestFlowM3s { get; init; }

    /// <summary>The energy lost, compared with what the plant makes at the river's median flow.</summary>
    public double? LostKwh { get; init; }

    /// <summary>What is wrong with a stale source.</summary>
    public string? Cause { get; init; }
}

/// <summary>One step of an alert's life, as it was told.</summary>
internal sealed record AlertNotice(AlertStep Step, Hour Time, AlertPeriod Period);

/// <summary>One period of one rule at one site or source, with all that has been told of it.</summary>
/// <param name="Id">The same whichever process decides it.</param>
/// <param name="Rule">The rule's id.</param>
/// <param name="Subject">What it is about.</param>
/// <param name="Notices">Oldest first.</param>
internal sealed record Alert(string Id, string Rule, AlertSubject Subject, IReadOnlyList<AlertNotice> Notices)
{
    [JsonIgnore]
    public AlertNotice Last => Notices[^1];

    [JsonIgnore]
    public bool HasBegun => Notices.Any(notice => notice.Step == AlertStep.Begun);

    [JsonIgnore]
    public bool IsOpen => Last.Step is not (AlertStep.Ended or AlertStep.Withdrawn);

    [JsonIgnore]
    public string State =>
        Last.Step switch
        {
            AlertStep.Ended => "ended",
            AlertStep.Withdrawn => "withdrawn",
            _ => HasBegun ? "begun" : "expected",
        };

    public static IEnumerable<Alert> All(Session session) =>
        session.Documents.ReadFolder<Alert>(StoreKeys.Alerts).Values.OrderBy(alert => alert.Notices[0].Time);
}

/// <summary>What an alert is about, in the words of its messages.</summary>
/// <param name="Id">A site's id, or a source's part.</param>
/// <param name="Name">Its name.</param>
/// <param name="Kind">The kind of condition.</param>
/// <param name="Condition">Such as "flow below 0.4 m³/s".</param>
internal sealed record AlertSubject(string Id, string Name, AlertKind Kind, string Condition);

/// <summary>What an alert warns of.</summary>
internal enum AlertKind
{
    LowFlow,
    LowPower,
    FloodShutdown,
    StaleSource,
    Underproduction,
}
