namespace HydroStream.Storage.Documents;

/// <summary>One step of one alert, as a row of the alerts' history.</summary>
internal sealed record AlertHistoryEntry(Alert Alert, AlertNotice Notice)
{
    public DateTimeOffset Start => Notice.Period.Hours.Start.Start;

    /// <summary>Null when the period outlasts the forecast.</summary>
    public DateTimeOffset? End => Notice.Period.OpenEnded ? null : Notice.Period.Hours.End.Start;

    /// <summary>Every step of some alerts, oldest first.</summary>
    public static IEnumerable<AlertHistoryEntry> InOrder(IEnumerable<Alert> alerts) =>
        alerts
            .SelectMany(alert => alert.Notices.Select(notice => new AlertHistoryEntry(alert, notice)))
            .OrderBy(entry => entry.Notice.Time);
}
