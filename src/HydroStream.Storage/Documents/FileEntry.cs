namespace HydroStream.Storage.Documents;

/// <summary>What came of a file when it was last read.</summary>
/// <param name="Fingerprint">Its size and time of change then.</param>
/// <param name="AffectedHours">The hours that it can affect.</param>
/// <param name="Run">The forecast run that it belongs to; of several, the newest.</param>
/// <param name="Problem">Why it could not be read.</param>
/// <param name="MissesBasin">Whether the problem is that its grid lies elsewhere.</param>
/// <param name="Notes">What was assumed in reading it.</param>
/// <param name="Step">The time from its first value to its second.</param>
/// <param name="Origins">For each of our columns, the unit and column that it came from.</param>
internal sealed record FileEntry(
    string Fingerprint,
    HourRange AffectedHours = default,
    Hour? Run = null,
    string? Problem = null,
    bool MissesBasin = false,
    IReadOnlyList<string>? Notes = null,
    TimeSpan? Step = null,
    IReadOnlyDictionary<string, string>? Origins = null
)
{
    /// <summary>The starts of all the runs that a table or a file of several runs gave, in order.</summary>
    public IReadOnlyList<Hour>? Runs { get; init; }

    /// <summary>Whether its source's way of reading has changed since it was last read with success.</summary>
    public bool IsOutdated { get; init; }

    /// <summary>
    /// The signature of the settings under which it failed to be read, so that it is not tried again.
    /// </summary>
    public string? FailedUnder { get; init; }
}
