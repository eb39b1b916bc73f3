namespace HydroStream.Feeds.Http;

/// <summary>Bytes of a file, both ends included; to its end when the last is null.</summary>
internal readonly record struct ByteRange(long First, long? Last);

internal static class Addresses
{
    public static Uri Below(this Uri root, string path) => new($"{root.AbsoluteUri.TrimEnd('/')}/{path}");

    /// <summary>The address without its password or query, either of which may hold a key.</summary>
    public static string Shown(this Uri url) =>
        url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
}
