using System.Collections.Concurrent;
using System.Net.Http.Headers;
using Polly;
using Polly.Retry;

namespace HydroStream.Feeds.Http;

/// <summary>Decides when a failed request is tried again, and remembers which servers asked for a pause.</summary>
internal static class RetryPolicy
{
    /// <summary>A server that asks for a longer pause is not retried until its source is next polled.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    private static readonly ConcurrentDictionary<string, DateTimeOffset> PauseEndByServer = new();

    public static ResiliencePipeline Pipeline { get; } = BuildPipeline();

    public static void ThrowIfPaused(Uri url)
    {
        var pauseEnd = PauseEndByServer.GetValueOrDefault(url.Authority);
        var remaining = pauseEnd - TimeProvider.System.GetUtcNow();
        if (remaining > LongestWait)
        {
            throw new ProviderException(
                $"{url.WithoutSecrets()}: the provider asked us to wait until {pauseEnd.ToIso()}.",
                retryAfter: remaining
            );
        }
    }

    /// <summary>Remembers the pause that a Retry-After header asks for, up to a day, and returns its length.</summary>
    public static TimeSpan? RecordPause(Uri url, RetryConditionHeaderValue? retryAfter)
    {
        if (retryAfter is null)
        {
            return null;
        }
        var now = TimeProvider.System.GetUtcNow();
        var requested = retryAfter.Delta ?? (retryAfter.Date - now) ?? TimeSpan.Zero;
        var pause = TimeSpan.FromSeconds(Math.Clamp(requested.TotalSeconds, 0, TimeSpan.SecondsPerDay));
        PauseEndByServer[url.Authority] = now + pause;
        return pause;
    }

    private static ResiliencePipeline BuildPipeline()
    {
        var options = new RetryStrategyOptions
        {
            MaxRetryAttempts = 3,
            Delay = TimeSpan.FromMilliseconds(500),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = attempt =>
                ValueTask.FromResult(ShouldRetry(attempt.Outcome.Exception, attempt.AttemptNumber)),
            DelayGenerator = attempt => ValueTask.FromResult(RequestedDelay(attempt.Outcome.Exception)),
        };
        return new ResiliencePipelineBuilder().AddRetry(options).Build();
    }

    private static bool ShouldRetry(Exception? error, int attemptNumber)
    {
        if (error is not ProviderException { QuotaPeriod: null } failure || failure.RetryAfter > LongestWait)
        {
            return false;
        }
        // A time-out takes long, so it is retried only after the first attempt.
        var timedOut = failure.InnerException is OperationCanceledException;
        return !timedOut || attemptNumber == 0;
    }

    private static TimeSpan? RequestedDelay(Exception? error) => (error as ProviderException)?.RetryAfter;
}
