namespace HydroStream.Configuration;

/// <summary>The configuration file and those that it includes, each as it stood when it was read.</summary>
internal sealed class ConfigurationFiles
{
    private readonly SortedDictionary<string, string> _fingerprintByPath = new(StringComparer.Ordinal);

    public string FingerprintWhenRead => string.Join('|', _fingerprintByPath.Values);

    public string FingerprintNow() => string.Join('|', _fingerprintByPath.Keys.Select(FingerprintOf));

    /// <summary>Call it before the file is read, so that no later edit goes unseen.</summary>
    public void Add(string path) => _fingerprintByPath.TryAdd(path, FingerprintOf(path));

    /// <summary>A link does not change when its target is edited, so the target counts.</summary>
    private static string FingerprintOf(string path)
    {
        try
        {
            var target = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true);
            return FilePath.Fingerprint(target?.FullName ?? path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return "";
        }
    }
}
