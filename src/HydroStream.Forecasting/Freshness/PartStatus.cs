namespace HydroStream.Forecasting.Freshness;

/// <summary>How one source or stage of one basin stands.</summary>
/// <param name="Basin">The basin's id.</param>
/// <param name="Part">The source or stage, such as weather/gfs or flow.</param>
/// <param name="Stale">Whether it is failing, or its data are older than they should be.</param>
/// <param name="StaleSince">Since when; null if it never had any data.</param>
/// <param name="LastSuccess">When it last worked.</param>
/// <param name="DataUntil">The time that its data reach; for a forecast, the start of its newest run.</param>
/// <param name="Problem">Why it is failing.</param>
/// <param name="Warnings">Possible problems that do not stop it from working.</param>
internal sealed record PartStatus(
    string Basin,
    string Part,
    bool Stale,
    DateTimeOffset? StaleSince,
    DateTimeOffset? LastSuccess,
    DateTimeOffset? DataUntil,
    string? Problem,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>For a queue, the messages that no process has taken yet.</summary>
    public long? Waiting { get; init; }

    /// <summary>For a queue, the messages in its error queue.</summary>
    public long? Failed { get; init; }

    /// <summary>What it last did, where that is news and no problem.</summary>
    public string? Note { get; init; }

    /// <summary>The word for it in reports and dashboards: failing, stale or ok.</summary>
    public string StateWord()
    {
        if (Problem is not null)
        {
            return "failing";
        }
        return Stale ? "stale" : "ok";
    }

    /// <summary>The verdict on a basin's results, which can be stale although each source and stage works.</summary>
    public static PartStatus OfStaleForecast(string basinId, string reason) =>
        OfService("forecast", problem: null) with
        {
            Basin = basinId,
            Stale = true,
            Warnings = [reason],
        };

    /// <summary>The status of something that belongs to no basin and has no data of its own, such as a queue.</summary>
    public static PartStatus OfService(string part, string? problem) =>
        new(
            Basin: "",
            part,
            Stale: problem is not null,
            StaleSince: null,
            LastSuccess: null,
            DataUntil: null,
            problem,
            Warnings: []
        );
}
