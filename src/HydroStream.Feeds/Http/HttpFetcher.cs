namespace HydroStream.Feeds.Http;

/// <summary>
/// Fetches from providers over HTTP, with time-outs, retries, respect for Retry-After and a limit on size. No key
/// appears in any of its messages.
/// </summary>
/// <param name="timeout">The longest wait for a reply, or for its next bytes.</param>
/// <param name="apiKey">The user's key, which is kept out of messages.</param>
/// <param name="keyHeader">The header that carries the key, for a provider that wants it there.</param>
internal sealed class HttpFetcher(TimeSpan timeout, string? apiKey = null, string? keyHeader = null)
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(20);

    private readonly ProviderCredentials _credentials = new(apiKey, keyHeader);

    /// <summary>
    /// Fetches and parses. A reply that cannot be parsed is fetched again, since it was most likely cut short.
    /// </summary>
    /// <param name="url">The address.</param>
    /// <param name="parse">Takes the address as it may be shown, and the body.</param>
    /// <param name="cancellation">Stops at once.</param>
    /// <param name="ranges">The only parts wanted, in order of position. They are joined into one body.</param>
    /// <param name="jsonQuery">Is sent as the body of a POST, for a service that is asked in that way.</param>
    public async Task<T> Get<T>(
        Uri url,
        Func<string, byte[], T> parse,
        CancellationToken cancellation,
        IReadOnlyList<ByteRange>? ranges = null,
        string? jsonQuery = null
    )
    {
        async ValueTask<T> Attempt(CancellationToken attemptCancellation)
        {
            RetryPolicy.ThrowIfPaused(url);
            using var download = new HttpDownload(url, _credentials, timeout, attemptCancellation)
            {
                JsonQuery = jsonQuery,
            };
            var body = await download.Read(ranges);
            return Parse(url, body, parse);
        }

        return await RetryPolicy.Pipeline.ExecuteAsync(Attempt, cancellation);
    }

    private T Parse<T>(Uri url, byte[] body, Func<string, byte[], T> parse)
    {
        try
        {
            if (body.Length == 0)
            {
                throw new InputException($"{url.WithoutSecrets()}: the reply is empty.");
            }
            return parse(url.WithoutSecrets(), body);
        }
        // A subclass of InputException has a meaning of its own to the caller, so it is passed on and not retried.
        catch (InputException error) when (error.GetType() == typeof(InputException))
        {
            throw new ProviderException(_credentials.Redact(error.Message, url));
        }
    }
}
