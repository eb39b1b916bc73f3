namespace HydroStream.Feeds.Http;

/// <summary>Builds providers' addresses, and makes them safe to show.</summary>
internal static class UriExtensions
{
    /// <summary>Appends a path to the root's own path.</summary>
    public static Uri AppendPath(this Uri root, string path) => new($"{root.AbsoluteUri.TrimEnd('/')}/{path}");

    /// <summary>The address without its password or query, either of which may hold a key.</summary>
    public static string WithoutSecrets(this Uri url) =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
}
