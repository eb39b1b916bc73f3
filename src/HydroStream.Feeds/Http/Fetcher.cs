using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;
using HydroStream.Feeds.Tables;
using Polly;

namespace HydroStream.Feeds.Http;

/// <summary>A provider failed in a way that the user cannot mend, and that may pass.</summary>
internal sealed class ProviderException(string message, Exception? cause = null, TimeSpan? retryAfter = null)
    : Exception(message, cause)
{
    public TimeSpan? RetryAfter => retryAfter;
}

internal sealed class NotPublishedException(string source)
    : InputException(
        $"{source}: the provider has nothing at this address (404). Check the station, and `base_url` if you set it."
    );

/// <summary>HTTP with manners: a name, time-outs, back-off, respect for Retry-After, a limit on size, and no key in any message.</summary>
/// <param name="timeout">The longest wait for a reply, or for its next bytes.</param>
/// <param name="apiKey">Kept out of messages.</param>
/// <param name="keyHeader">The header that carries the key, for a provider that wants it there.</param>
internal sealed partial class Fetcher(TimeSpan timeout, string? apiKey = null, string? keyHeader = null)
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(20);

    /// <summary>A server that asks for a longer pause is left alone until a later pull.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(60);

    private static readonly ConcurrentDictionary<string, DateTimeOffset> PausedUntil = new();

    private static readonly ResiliencePipeline Retries = new ResiliencePipelineBuilder()
        .AddRetry(
            new()
            {
                MaxRetryAttempts = 3,
                Delay = TimeSpan.FromMilliseconds(500),
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                ShouldHandle = attempt =>
                    ValueTask.FromResult(
                        attempt.Outcome.Exception is ProviderException failure
                            && !(failure.RetryAfter > LongestPause)
                            && (failure.InnerException is not OperationCanceledException || attempt.AttemptNumber == 0)
                    ),
                DelayGenerator = attempt =>
                    ValueTask.FromResult((attempt.Outcome.Exception as ProviderException)?.RetryAfter),
            }
        )
        .Build();

    public static HttpClient Client { get; } =
        new(
            new SocketsHttpHandler
            {
                AutomaticDecompression = DecompressionMethods.All,
                PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            }
        )
        {
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders =
            {
                UserAgent = { new("HydroStream", typeof(Fetcher).Assembly.GetName().Version?.ToString(3)) },
            },
        };

    /// <summary>Fetches and parses. A reply that cannot be parsed is tried again, since it was most likely cut short.</summary>
    /// <param name="url">The address.</param>
    /// <param name="parse">Takes the address as it may be shown, and the body.</param>
    /// <param name="cancellation">Stops at once.</param>
    /// <param name="ranges">The only parts wanted, by position; they are joined.</param>
    public async Task<T> Get<T>(
        Uri url,
        Func<string, byte[], T> parse,
        CancellationToken cancellation,
        IReadOnlyList<ByteRange>? ranges = null
    ) =>
        await Retries.ExecuteAsync(
            async stop =>
            {
                var body = await Download(url, ranges, stop);
                try
                {
                    return body.Length > 0
                        ? parse(url.Shown(), body)
                        : throw new InputException($"{url.Shown()}: the reply is empty.");
                }
                catch (InputException error) when (error.GetType() == typeof(InputException))
                {
                    throw new ProviderException(WithoutKeys(error.Message, url));
                }
            },
            cancellation
        );

    private async Task<byte[]> Download(Uri url, IReadOnlyList<ByteRange>? ranges, CancellationToken cancellation)
    {
        if (
            PausedUntil.GetValueOrDefault(url.Authority) - TimeProvider.System.GetUtcNow() is var pause
            && pause > LongestPause
        )
        {
            throw new ProviderException(
                $"{url.Shown()}: the provider asked us to wait until {PausedUntil[url.Authority].ToIso()}.",
                retryAfter: pause
            );
        }
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var body = new MemoryStream();
        try
        {
            foreach (var (i, range) in (ranges ?? [new(0, null)]).Index())
            {
                patience.CancelAfter(timeout);
                using var request = Request(url, ranges is null ? null : range);
                using var reply = await Client.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    patience.Token
                );
                await using var stream = await reply.Content.ReadAsStreamAsync(patience.Token);
                await Require(url, reply, stream, patience.Token);
                if (ranges is null)
                {
                    Limits.Check(
                        url.Shown(),
                        "the reply's size in bytes",
                        reply.Content.Headers.ContentLength ?? 0,
                        Limits.ReplyBytes,
                        "Ask for less."
                    );
                }
                // A server that ignores Range sends the whole file, and one pass over it then serves all the ranges.
                var partial = ranges is not null && reply.StatusCode == HttpStatusCode.PartialContent;
                await Take(
                    url,
                    stream,
                    partial ? reply.Content.Headers.ContentRange?.From ?? range.First : 0,
                    partial || ranges is null ? [range] : [.. ranges.Skip(i)],
                    body,
                    patience
                );
                if (!partial)
                {
                    break;
                }
            }
            return body.ToArray();
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or InvalidDataException or OperationCanceledException
                && !cancellation.IsCancellationRequested
            )
        {
            throw new ProviderException(
                $"{url.Shown()}: {(error is OperationCanceledException ? $"timed out after {timeout.TotalSeconds:0.#} s." : WithoutKeys(error.Message, url))}",
                error
            );
        }
    }

    private HttpRequestMessage Request(Uri url, ByteRange? range)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, url)
        {
            Headers = { Range = range is var (first, last) ? new(first, last) : null },
        };
        if (range is not null)
        {
            // Positions would otherwise count in a compressed form.
            request.Headers.AcceptEncoding.Add(new("identity"));
        }
        if (url.UserInfo.Length > 0)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo)))
            );
        }
        if (keyHeader is not null && apiKey is not null)
        {
            request.Headers.Add(keyHeader, apiKey);
        }
        return request;
    }

    private async Task Take(
        Uri url,
        Stream stream,
        long position,
        List<ByteRange> ranges,
        MemoryStream body,
        CancellationTokenSource patience
    )
    {
        var (buffer, start) = (new byte[1 << 16], position);
        while (!(position > ranges[^1].Last) && await stream.ReadAsync(buffer, patience.Token) is > 0 and var read)
        {
            patience.CancelAfter(timeout);
            foreach (var (first, last) in ranges)
            {
                var (from, to) = (Math.Max(first, position), Math.Min(last + 1 ?? long.MaxValue, position + read));
                body.Write(from < to ? buffer.AsSpan((int)(from - position), (int)(to - from)) : []);
            }
            position += read;
            Limits.Check(url.Shown(), "the reply's size in bytes", body.Length, Limits.ReplyBytes, "Ask for less.");
            Limits.Check(
                url.Shown(),
                "the bytes passed over",
                position - start,
                Limits.SkippedBytes,
                "Use a server that honours Range."
            );
        }
        if (start > ranges[0].First || position <= ranges[^1].Last)
        {
            throw new IOException("the reply is cut short.");
        }
    }

    private async Task Require(Uri url, HttpResponseMessage reply, Stream stream, CancellationToken cancellation)
    {
        if (reply.IsSuccessStatusCode)
        {
            return;
        }
        var status = (int)reply.StatusCode;
        var head = new byte[2000];
        var text = TextFile.Decode(
            head[..await stream.ReadAtLeastAsync(head, head.Length, throwOnEndOfStream: false, cancellation)]
        );
        var message = WithoutKeys(
            $"{url.Shown()}: HTTP {status} {reply.StatusCode}. {Reason().Match(text).Groups[1].Value}".TrimEnd(),
            url
        );
        var now = TimeProvider.System.GetUtcNow();
        var wait = reply.Headers.RetryAfter is { } asked
            ? TimeSpan.FromSeconds(Math.Clamp((asked.Delta ?? asked.Date - now ?? default).TotalSeconds, 0, 86_400))
            : (TimeSpan?)null;
        if (wait is not null)
        {
            PausedUntil[url.Authority] = now + wait.Value;
        }
        throw status switch
        {
            404 or 410 => new NotPublishedException(url.Shown()),
            408 or 416 or 429 or >= 500 => new ProviderException(message, retryAfter: wait),
            401 or 403 when apiKey is not null => new InputException(
                $"{message} Check `api_key`, and that its plan includes this service."
            ),
            401 or 403 => new InputException(
                $"{message} The provider wants an `api_key` or a login, or does not serve this network."
            ),
            _ => new InputException(message),
        };
    }

    /// <summary>A server may repeat what it was sent.</summary>
    private string WithoutKeys(string message, Uri url) =>
        Secret()
            .Matches(url.Query)
            .Select(match => match.Groups[1].Value)
            .Append(apiKey ?? "")
            .SelectMany(key => new[] { key, Uri.UnescapeDataString(key) })
            .Where(key => key.Length > 0)
            .Aggregate(message, (text, key) => text.Replace(key, "***"));

    [GeneratedRegex(@"[?&][\w-]*(?:key|token|secret|pass|sig|auth)[\w-]*=([^&]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();

    [GeneratedRegex("\"(?:reason|description|message)\"\\s*:\\s*\"([^\"]*)\"")]
    private static partial Regex Reason();
}
