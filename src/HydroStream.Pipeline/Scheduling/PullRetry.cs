using HydroStream.Feeds.Http;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Decides how long a source waits after a failed pull.</summary>
internal static class PullRetry
{
    /// <summary>A source that is pulled at least this often needs no retries.</summary>
    public static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(15);

    private const int MaxDoublings = 10;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan LongestAddedToRequestedWait = TimeSpan.FromMinutes(1);

    /// <summary>The wait doubles with each failure in a row, unless the provider has said when to come back.</summary>
    public static TimeSpan Wait(int failuresInARow, Exception? failure, TimeSpan every)
    {
        var doubled = FirstWait * Math.Pow(2, Math.Min(failuresInARow - 1, MaxDoublings));
        var wait = new[] { doubled, LongestWait }.Min();
        if (failure is ProviderException { RetryAfter: { Ticks: > 0 } requested } refusal)
        {
            // A quota's end is exact, and its timing lets forecasts go first, so nothing is added to it.
            var least = refusal.QuotaPeriod is null ? new[] { wait, LongestAddedToRequestedWait }.Min() : TimeSpan.Zero;
            wait = new[] { requested, least }.Max();
        }
        return new[] { wait, every }.Min();
    }
}
