using System.Security.Cryptography;
using System.Text;
using HydroStream.Configuration;
using Microsoft.AspNetCore.Http;

namespace HydroStream.Api;

/// <summary>Who may use a route. A route that says nothing needs a reader.</summary>
internal sealed record Admission(string Name)
{
    public static Admission Anyone { get; } = new(nameof(Anyone));

    public static Admission Pusher { get; } = new(nameof(Pusher));

    /// <summary>A reader whose token may be in the address, since calendar programs can send no header.</summary>
    public static Admission Subscriber { get; } = new(nameof(Subscriber));
}

/// <summary>Checks the host and the token of every request.</summary>
internal sealed class Gate
{
    public const string Cookie = "hydrostream";

    private readonly Settings _settings;
    private readonly string _policy;

    public Gate(string urls, Settings settings)
    {
        _settings = settings;
        IsLocal = urls.Split(';').Select(HostOf).ToList().TrueForAll(AccessSettings.IsLoopback);
        if (!IsLocal && settings.Access is { ReadTokens: [], PublicRead: false })
        {
            throw new InputException(
                $"--urls {urls} reaches beyond loopback. Set `read_tokens` under `access:`, or `public_read: true` to let anyone read."
            );
        }
        var tiles = settings.MapTiles is null ? "" : $" {new Uri(settings.MapTiles).GetLeftPart(UriPartial.Authority)}";
        _policy =
            $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:{tiles}; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
    }

    public bool IsLocal { get; }

    public static string? Bearer(HttpRequest request) =>
        $"{request.Headers.Authorization}".Split(' ', 2) is [var scheme, var token]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? token.Trim()
            : null;

    public bool MayRead(HttpRequest request, string? inAddress = null) =>
        _settings.Access.PublicRead
        || !_settings.Access.HasTokens
        || Matches(Bearer(request) ?? inAddress ?? request.Cookies[Cookie], _settings.Access.ReadTokens);

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
            _policy,
            "nosniff",
            "no-store"
        );
        headers["Referrer-Policy"] = "strict-origin";

        // Another site can point its own name at loopback, and then read as if it were us.
        if (
            IsLocal
            && !AccessSettings.IsLoopback(request.Host.Host)
            && !request.Host.Host.Equals(_settings.PublicUrl.IdnHost, StringComparison.OrdinalIgnoreCase)
        )
        {
            return WebServer.Refuse(
                context,
                StatusCodes.Status400BadRequest,
                "The Host header is neither loopback nor the host of `public_url`."
            );
        }
        var admission = context.GetEndpoint() is { } endpoint
            ? endpoint.Metadata.GetMetadata<Admission>()
            : Admission.Anyone;
        if (
            admission == Admission.Anyone
            || (
                admission == Admission.Pusher
                    ? MayPush(request)
                    : MayRead(
                        request,
                        admission == Admission.Subscriber ? request.Query["token"].FirstOrDefault() : null
                    )
            )
        )
        {
            return next(context);
        }
        headers.WWWAuthenticate = "Bearer";
        return WebServer.Refuse(
            context,
            StatusCodes.Status401Unauthorized,
            $"This needs one of the `{(admission == Admission.Pusher ? "push" : "read")}_tokens`, as `Authorization: Bearer TOKEN`."
        );
    }

    private static string HostOf(string url) =>
        Uri.TryCreate(url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var uri)
        && uri is { Scheme: "http", AbsolutePath: "/" }
            ? uri.Host
            : throw new InputException(
                $"--urls must be like http://localhost:8080, not '{url}'. For https, put a reverse proxy in front."
            );

    /// <summary>Digests are compared, and all of them, so that the time tells neither a token's length nor its place.</summary>
    private static bool Matches(string? given, IReadOnlyList<string> tokens)
    {
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(given ?? ""));
        return tokens.Aggregate(false, (found, token) =>
            found | CryptographicOperations.FixedTimeEquals(digest, SHA256.HashData(Encoding.UTF8.GetBytes(token)))
        );
    }

    /// <summary>With no tokens, programs on this machine may push, but no page in a browser, which would send its origin.</summary>
    private bool MayPush(HttpRequest request) =>
        (IsLocal && !_settings.Access.HasTokens && !_settings.Access.PublicRead && request.Headers.Origin.Count == 0)
        || Matches(Bearer(request), _settings.Access.PushTokens);
}
