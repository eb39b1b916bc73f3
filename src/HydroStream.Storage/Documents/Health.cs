namespace HydroStream.Storage.Documents;

/// <summary>How a source or a stage of one basin last fared.</summary>
internal sealed record Health
{
    public DateTimeOffset? SucceededAt { get; init; }

    /// <summary>The start of the present run of failures.</summary>
    public DateTimeOffset? FailingSince { get; init; }

    public string? Problem { get; init; }

    /// <summary>Whether the user can mend the problem.</summary>
    public bool IsBadInput { get; init; }

    /// <summary>Whether the problem is a fault of our own, which trying again will not mend.</summary>
    public bool IsInternalFault { get; init; }

    /// <summary>For a stage, the input revision at which it failed.</summary>
    public long FailedRevision { get; init; }

    /// <summary>For a source, the time that its data reach; for a forecast, the start of its newest run.</summary>
    public DateTimeOffset? DataUntil { get; init; }

    /// <summary>
    /// For a stage, a signature of the settings behind its stored result. For the terrain, that of the settings which
    /// the ingest role has in force. Null if it is not known.
    /// </summary>
    public string? SettingsSignature { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static Health Of(Session session, string part) =>
        session.Documents.Get<Health>($"{StoreKeys.Health}/{part}") ?? new();

    /// <summary>Records a failure, and tells whether it is news.</summary>
    public static bool RecordFailure(
        Session session,
        string part,
        Exception error,
        DateTimeOffset now,
        long revision = 0
    )
    {
        var before = Of(session, part);
        var after = before with
        {
            FailingSince = before.FailingSince ?? now,
            Problem = error.Message,
            IsBadInput = error is InputException,
            IsInternalFault = error is not (InputException or Feeds.Http.ProviderException),
            FailedRevision = revision,
        };
        after.Save(session, part);
        return before.Problem != after.Problem;
    }

    public void Save(Session session, string part) => session.Documents.Put($"{StoreKeys.Health}/{part}", this);
}
