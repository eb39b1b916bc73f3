using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>
/// A path as the user wrote it, which identifies it even after the folder moves, and as it resolves today.
/// </summary>
internal sealed record FilePath(string Written, [property: JsonIgnore] string Full)
{
    /// <summary>Resolves a path against a folder, or against the user's home if it begins with <c>~/</c>.</summary>
    public static FilePath From(string written, string folder)
    {
        const string HomePrefix = "~/";
        var expanded = written.StartsWith(HomePrefix, StringComparison.Ordinal)
            ? Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                written[HomePrefix.Length..]
            )
            : written.Replace('\\', '/');
        return new FilePath(written, Path.GetFullPath(expanded, folder));
    }

    /// <summary>The file's size and time of last change, as text. It is empty if there is no such file.</summary>
    public static string Fingerprint(string path)
    {
        var file = new FileInfo(path);
        return file.Exists ? $"{file.Length}@{file.LastWriteTimeUtc.Ticks}" : "";
    }
}
