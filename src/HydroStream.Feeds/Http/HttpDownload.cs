using System.Net;
using System.Net.Http.Headers;

namespace HydroStream.Feeds.Http;

/// <summary>One attempt to download a file, or some ranges of it, into memory.</summary>
/// <param name="url">The address.</param>
/// <param name="credentials">Sent with each request.</param>
/// <param name="timeout">The longest wait for a reply, or for its next bytes.</param>
/// <param name="cancellation">Stops at once.</param>
internal sealed class HttpDownload(
    Uri url,
    ProviderCredentials credentials,
    TimeSpan timeout,
    CancellationToken cancellation
) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private static readonly ByteRange WholeFile = new(First: 0, Last: null);
    private static readonly HttpClient Client = CreateClient();

    private readonly CancellationTokenSource _idleTimeout = CancellationTokenSource.CreateLinkedTokenSource(
        cancellation
    );
    private readonly MemoryStream _body = new();

    /// <summary>Makes the request a POST with this body.</summary>
    public string? JsonQuery { get; init; }

    /// <summary>Returns the ranges joined together, or the whole file when they are null.</summary>
    public async Task<byte[]> Read(IReadOnlyList<ByteRange>? ranges)
    {
        try
        {
            if (ranges is null)
            {
                await ReadWholeFile();
            }
            else
            {
                await ReadRanges(ranges);
            }
            return _body.ToArray();
        }
        catch (Exception error) when (IsTransferFailure(error) && !cancellation.IsCancellationRequested)
        {
            var reason =
                error is OperationCanceledException
                    ? $"timed out after {timeout.TotalSeconds:0.#} s."
                    : credentials.Redact(error.Message, url);
            throw new ProviderException($"{url.WithoutSecrets()}: {reason}", error);
        }
    }

    public void Dispose()
    {
        _body.Dispose();
        _idleTimeout.Dispose();
    }

    private async Task ReadWholeFile()
    {
        using var request = CreateRequest(range: null);
        using var reply = await Send(request);
        await ThrowIfError(reply);
        CheckReplySize(reply.Content.Headers.ContentLength ?? 0);
        await CopyRanges(reply, replyStart: 0, [WholeFile]);
    }

    private async Task ReadRanges(IReadOnlyList<ByteRange> ranges)
    {
        foreach (var (index, range) in ranges.Index())
        {
            using var request = CreateRequest(range);
            using var reply = await Send(request);
            await ThrowIfError(reply);
            if (reply.StatusCode != HttpStatusCode.PartialContent)
            {
                // A server that ignores Range sends the whole file, so one pass over it serves all remaining ranges.
                await CopyRanges(reply, replyStart: 0, [.. ranges.Skip(index)]);
                return;
            }
            var replyStart = reply.Content.Headers.ContentRange?.From ?? range.First;
            await CopyRanges(reply, replyStart, [range]);
        }
    }

    private HttpRequestMessage CreateRequest(ByteRange? range)
    {
        var request = JsonQuery is null
            ? new HttpRequestMessage(HttpMethod.Get, url)
            : new HttpRequestMessage(HttpMethod.Post, url)
            {
                Content = new StringContent(JsonQuery, new MediaTypeHeaderValue("application/json")),
            };
        if (range is { } wanted)
        {
            request.Headers.Range = new RangeHeaderValue(wanted.First, wanted.Last);
            // Positions would otherwise refer to a compressed form of the file.
            request.Headers.AcceptEncoding.Add(new StringWithQualityHeaderValue("identity"));
        }
        credentials.AddTo(request.Headers, url);
        return request;
    }

    private Task<HttpResponseMessage> Send(HttpRequestMessage request)
    {
        _idleTimeout.CancelAfter(timeout);
        return Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, _idleTimeout.Token);
    }

    private async Task ThrowIfError(HttpResponseMessage reply)
    {
        if (!reply.IsSuccessStatusCode)
        {
            throw await ErrorReply.ToException(url, reply, credentials, _idleTimeout.Token);
        }
    }

    /// <summary>Appends the ranges to the body, from a reply that begins at the given position in the file.</summary>
    private async Task CopyRanges(HttpResponseMessage reply, long replyStart, List<ByteRange> ranges)
    {
        await using var stream = await reply.Content.ReadAsStreamAsync(_idleTimeout.Token);
        var buffer = new byte[BufferBytes];
        var lastWanted = ranges[^1].Last;
        var position = replyStart;
        using var progress = WorkProgress.OfSeveral("Downloading", reply.Content.Headers.ContentLength ?? 0);
        while (lastWanted is null || position <= lastWanted)
        {
            var count = await stream.ReadAsync(buffer, _idleTimeout.Token);
            if (count == 0)
            {
                break;
            }
            _idleTimeout.CancelAfter(timeout);
            AppendOverlaps(buffer.AsSpan(0, count), position, ranges);
            position += count;
            progress.Advance(count);
            CheckReplySize(_body.Length);
            CheckBytesRead(position - replyStart);
        }

        var beganLate = replyStart > ranges[0].First;
        var endedEarly = lastWanted is not null && position <= lastWanted;
        if (beganLate || endedEarly)
        {
            throw new IOException("the reply is cut short.");
        }
    }

    private void AppendOverlaps(ReadOnlySpan<byte> chunk, long chunkStart, List<ByteRange> ranges)
    {
        foreach (var range in ranges)
        {
            var rangeEnd = (range.Last + 1) ?? long.MaxValue;
            var start = Math.Max(range.First, chunkStart);
            var end = Math.Min(rangeEnd, chunkStart + chunk.Length);
            if (start < end)
            {
                _body.Write(chunk.Slice((int)(start - chunkStart), (int)(end - start)));
            }
        }
    }

    private void CheckReplySize(long bytes) =>
        InputLimits.Check(
            url.WithoutSecrets(),
            "the reply's size in bytes",
            bytes,
            InputLimits.ReplyBytes,
            "Ask for less."
        );

    private void CheckBytesRead(long bytes) =>
        InputLimits.Check(
            url.WithoutSecrets(),
            "the bytes passed over",
            bytes,
            InputLimits.SkippedBytes,
            "Use a server that honours Range."
        );

    private static bool IsTransferFailure(Exception error) =>
        error is HttpRequestException or IOException or InvalidDataException or OperationCanceledException;

    private static HttpClient CreateClient()
    {
        var handler = new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        };
        var client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        var version = typeof(HttpDownload).Assembly.GetName().Version?.ToString(fieldCount: 3);
        client.DefaultRequestHeaders.UserAgent.Add(new ProductInfoHeaderValue("HydroStream", version));
        return client;
    }
}
