using System.Security.Cryptography;
using System.Text;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using Microsoft.AspNetCore.Http;

namespace HydroStream.Api;

/// <summary>Checks the host and the token of every request, and sets the response's security headers.</summary>
internal sealed class AccessControl(string urls, LiveSettings liveSettings)
{
    public const string CookieName = "hydrostream";

    /// <summary>True if the service listens on loopback addresses only.</summary>
    public bool IsLocal { get; } = AreLoopback(urls);

    /// <summary>Refuses settings that would open the service to the network without saying so.</summary>
    public static void RequireProtection(string urls, Settings settings)
    {
        if (!AreLoopback(urls) && settings.Access is { ReadTokens: [], PublicRead: false })
        {
            throw new InputException(
                $"--urls {urls} reaches beyond loopback. Set `read_tokens` under `access:`, "
                    + "or `public_read: true` to let anyone read."
            );
        }
    }

    public void RequireProtection(Settings settings) => RequireProtection(urls, settings);

    public static string? BearerToken(HttpRequest request)
    {
        var parts = request.Headers.Authorization.ToString().Split(' ', count: 2);
        var isBearer = parts.Length == 2 && parts[0].Equals("Bearer", StringComparison.OrdinalIgnoreCase);
        return isBearer ? parts[1].Trim() : null;
    }

    public bool MayRead(HttpRequest request, string? tokenInUrl = null)
    {
        var access = liveSettings.Current.Access;
        if (access.PublicRead || !access.HasTokens)
        {
            return true;
        }
        var token = BearerToken(request) ?? tokenInUrl ?? request.Cookies[CookieName];
        return MatchesAny(token, access.ReadTokens);
    }

    public Task Authorize(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentSecurityPolicy(liveSettings.Current);
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "strict-origin";

        // This stops DNS rebinding, in which another site points its own name at loopback to read our answers.
        if (IsLocal && !IsOwnHost(context.Request.Host.Host))
        {
            return WebServer.WriteProblem(
                context,
                StatusCodes.Status400BadRequest,
                "The Host header is neither loopback nor the host of `public_url`."
            );
        }

        var endpoint = context.GetEndpoint();
        var policy = endpoint is null ? AccessPolicy.Anonymous : endpoint.Metadata.GetMetadata<AccessPolicy>();
        if (Satisfies(context.Request, policy))
        {
            return next(context);
        }

        headers.WWWAuthenticate = "Bearer";
        var setting = policy == AccessPolicy.Push ? "push_tokens" : "read_tokens";
        return WebServer.WriteProblem(
            context,
            StatusCodes.Status401Unauthorized,
            $"This needs one of the `{setting}`, as `Authorization: Bearer TOKEN`."
        );
    }

    private static string ContentSecurityPolicy(Settings settings)
    {
        var tiles = settings.MapTiles is null ? "" : $" {new Uri(settings.MapTiles).GetLeftPart(UriPartial.Authority)}";
        return $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:{tiles}; "
            + "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
    }

    private static bool AreLoopback(string urls)
    {
        var hosts = urls.Split(';').Select(HostOf).ToList();
        return hosts.TrueForAll(AccessSettings.IsLoopback);
    }

    private static string HostOf(string url)
    {
        var withoutWildcards = url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0");
        if (
            Uri.TryCreate(withoutWildcards, UriKind.Absolute, out var uri)
            && uri is { Scheme: "http", AbsolutePath: "/" }
        )
        {
            return uri.Host;
        }
        throw new InputException(
            $"--urls must be like http://localhost:8080, not '{url}'. For https, put a reverse proxy in front."
        );
    }

    /// <summary>
    /// Compares digests, and always all of them, so that the time taken reveals neither a token's length nor its
    /// place in the list.
    /// </summary>
    private static bool MatchesAny(string? given, IReadOnlyList<string> tokens)
    {
        var givenDigest = Digest(given ?? "");
        var found = false;
        foreach (var token in tokens)
        {
            found |= CryptographicOperations.FixedTimeEquals(givenDigest, Digest(token));
        }
        return found;
    }

    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private bool IsOwnHost(string host) =>
        AccessSettings.IsLoopback(host)
        || host.Equals(liveSettings.Current.PublicUrl.IdnHost, StringComparison.OrdinalIgnoreCase);

    private bool Satisfies(HttpRequest request, AccessPolicy? policy)
    {
        if (policy == AccessPolicy.Anonymous)
        {
            return true;
        }
        if (policy == AccessPolicy.Push)
        {
            return MayPush(request);
        }
        var tokenInUrl = policy == AccessPolicy.CalendarSubscription ? request.Query["token"].FirstOrDefault() : null;
        return MayRead(request, tokenInUrl);
    }

    /// <summary>Without tokens, local programs may push, but pages in a browser may not.</summary>
    private bool MayPush(HttpRequest request)
    {
        var access = liveSettings.Current.Access;
        var trustsLocalPrograms = IsLocal && !access.HasTokens && !access.PublicRead;
        var isFromBrowser = request.Headers.Origin.Count > 0;
        return (trustsLocalPrograms && !isFromBrowser) || MatchesAny(BearerToken(request), access.PushTokens);
    }
}
