namespace HydroStream.Feeds.Weather;

/// <summary>Open-Meteo's services, the most urgent first.</summary>
internal enum OpenMeteoService
{
    Forecast,
    Ensemble,
    Archive,
    PastRuns,
}

/// <summary>What decides when a request to Open-Meteo is sent.</summary>
/// <param name="Service">The service asked.</param>
/// <param name="LongestPause">How long a refusal may hold this request back.</param>
/// <param name="WaitsForQuota">Whether to wait for a quota that clears within about a minute, or fail at once.</param>
internal sealed record OpenMeteoRequest(OpenMeteoService Service, TimeSpan LongestPause, bool WaitsForQuota)
{
    /// <summary>This many years of archive are enough for a forecast to start from.</summary>
    public const int RecentYears = 3;

    /// <summary>How many years back an archive request ends. Every basin's recent years go before older ones.</summary>
    public int YearsBack { get; init; }

    /// <summary>Whether it asks for years that serve only the long-term statistics, and so can wait.</summary>
    public bool IsForDistantPast => YearsBack >= RecentYears;

    /// <summary>How many calls an archive request counts as.</summary>
    public double ArchiveCalls { get; init; }
}
