namespace HydroStream.Storage.Documents;

/// <summary>One rule's memory of one subject, which decides when there is news to tell.</summary>
/// <param name="OpenAlert">The alert under way.</param>
/// <param name="LastSeen">The hour of the last forecast looked at.</param>
/// <param name="PreviousAlertEnd">The end of the last alert; no new one reaches back before it.</param>
internal sealed record AlertTracker(Alert? OpenAlert, Hour LastSeen, Hour PreviousAlertEnd)
{
    public static AlertTracker Fresh { get; } = new(null, Hour.Earliest, Hour.Earliest);

    /// <summary>A step that one forecast calls for, and the next must agree with.</summary>
    public AlertNotice? Proposed { get; init; }
}
