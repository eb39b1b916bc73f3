namespace HydroStream.Feeds.Http;

/// <summary>A provider failed in a way that the user cannot mend, and that may be temporary.</summary>
internal sealed class ProviderException(string message, Exception? cause = null, TimeSpan? retryAfter = null)
    : Exception(message, cause)
{
    /// <summary>How long the provider asked us to wait, if it did.</summary>
    public TimeSpan? RetryAfter => retryAfter;

    /// <summary>The minute, hour or day whose quota is used up, if the provider named that instead of a wait.</summary>
    public TimeSpan? QuotaPeriod { get; init; }
}
