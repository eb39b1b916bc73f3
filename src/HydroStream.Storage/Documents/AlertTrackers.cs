namespace HydroStream.Storage.Documents;

/// <summary>A basin's alert trackers, and a signature of what they were last judged on besides the forecast.</summary>
internal sealed record AlertTrackers(string Signature, Dictionary<string, AlertTracker> ByKey)
{
    public IEnumerable<Alert> Open() => ByKey.Values.Select(tracker => tracker.OpenAlert).OfType<Alert>();

    public static AlertTrackers Of(Session session) =>
        session.Documents.Get<AlertTrackers>(StoreKeys.AlertTrackers) ?? new AlertTrackers(Signature: "", ByKey: []);
}
