using System.Net;
using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Http;

/// <summary>Turns an HTTP error reply into the exception that says who can mend it.</summary>
internal static partial class ErrorReply
{
    private const int SearchedBytes = 2000;

    /// <summary>Also records the pause that the reply may ask for.</summary>
    public static async Task<Exception> ToException(
        Uri url,
        HttpResponseMessage reply,
        ProviderCredentials credentials,
        CancellationToken cancellation
    )
    {
        var status = reply.StatusCode;
        var reason = await ReadReason(reply, cancellation);
        var message = credentials.Redact(
            $"{url.WithoutSecrets()}: HTTP {(int)status} {status}. {reason}".TrimEnd(),
            url
        );
        var pause = RetryPolicy.RecordPause(url, reply.Headers.RetryAfter);

        if (status is HttpStatusCode.NotFound or HttpStatusCode.Gone)
        {
            return new NotPublishedException(url.WithoutSecrets());
        }
        if (IsTransient(status))
        {
            var namesQuota = status == HttpStatusCode.TooManyRequests && pause is null;
            return new ProviderException(message, retryAfter: pause)
            {
                QuotaPeriod = namesQuota ? QuotaPeriodIn(reason) : null,
            };
        }
        if (status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            var advice = credentials.HasApiKey
                ? "Check `api_key`, and that its plan includes this service."
                : "The provider wants an `api_key` or a login, or does not serve this network.";
            return new InputException($"{message} {advice}");
        }
        return new InputException(message);
    }

    /// <summary>Open-Meteo sends no Retry-After. Only the first word of its reason tells the wait.</summary>
    private static TimeSpan? QuotaPeriodIn(string reason) =>
        reason.Split(" API request limit")[0] switch
        {
            "Minutely" => TimeSpan.FromMinutes(1),
            "Hourly" => TimeSpan.FromHours(1),
            "Daily" => TimeSpan.FromDays(1),
            _ => null,
        };

    private static bool IsTransient(HttpStatusCode status) =>
        status
            is HttpStatusCode.RequestTimeout
                or HttpStatusCode.RequestedRangeNotSatisfiable
                or HttpStatusCode.TooManyRequests
                or >= HttpStatusCode.InternalServerError;

    /// <summary>The explanation near the start of a JSON body; empty when there is none.</summary>
    private static async Task<string> ReadReason(HttpResponseMessage reply, CancellationToken cancellation)
    {
        await using var body = await reply.Content.ReadAsStreamAsync(cancellation);
        var buffer = new byte[SearchedBytes];
        var count = await body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
        return ReasonProperty().Match(TextFile.Decode(buffer[..count])).Groups[1].Value;
    }

    [GeneratedRegex("\"(?:reason|description|message)\"\\s*:\\s*\"([^\"]*)\"")]
    private static partial Regex ReasonProperty();
}
