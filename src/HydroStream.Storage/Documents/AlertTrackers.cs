namespace HydroStream.Storage.Documents;

/// <summary>A basin's alert trackers, and a signature of what they were last judged on besides the forecast.</summary>
internal sealed record AlertTrackers(string Signature, Dictionary<string, AlertTracker> ByKey)
{
    public IEnumerable<Alert> Open() => ByKey.Values.Select(tracker => tracker.OpenAlert).OfType<Alert>();

    /// <summary>The key of one rule's tracker of one site, gauge or source.</summary>
    public static string KeyOf(string ruleId, string subjectId, bool isAboutSource) =>
        DocumentJson.Signature(ruleId, subjectId, isAboutSource);

    public static AlertTrackers Of(Session session) =>
        session.Documents.Get<AlertTrackers>(StoreKeys.AlertTrackers) ?? new AlertTrackers(Signature: "", ByKey: []);
}
