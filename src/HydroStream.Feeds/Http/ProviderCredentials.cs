using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Http;

/// <summary>Puts the user's key and login on requests, and keeps keys out of messages.</summary>
internal sealed partial class ProviderCredentials(string? apiKey, string? keyHeader)
{
    public bool HasApiKey => apiKey is not null;

    public void AddTo(HttpRequestHeaders headers, Uri url)
    {
        if (url.UserInfo.Length > 0)
        {
            var login = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo));
            headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(login));
        }
        if (keyHeader is not null && apiKey is not null)
        {
            headers.Add(keyHeader, apiKey);
        }
    }

    /// <summary>Masks the API key and any secret in the query, because a server may repeat what it was sent.</summary>
    public string Redact(string message, Uri url)
    {
        var querySecrets = SecretParameter().Matches(url.Query).Select(match => match.Groups[1].Value);
        var secrets = querySecrets.Append(apiKey ?? "").Where(secret => secret.Length > 0);
        foreach (var secret in secrets)
        {
            message = message.Replace(secret, "***").Replace(Uri.UnescapeDataString(secret), "***");
        }
        return message;
    }

    [GeneratedRegex(@"[?&][\w-]*(?:key|token|secret|pass|sig|auth)[\w-]*=([^&]+)", RegexOptions.IgnoreCase)]
    private static partial Regex SecretParameter();
}
