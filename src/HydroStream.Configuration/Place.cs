using System.Text.Json.Serialization;

namespace HydroStream.Configuration;

/// <summary>Where a group of settings stands in its file, so that any later complaint can name the line.</summary>
internal sealed record Place(string File, long Line, IReadOnlyDictionary<string, long> KeyLines)
{
    public static Place Nowhere { get; } = new("the configuration", 0, new Dictionary<string, long>());

    public InputException Error(string message, string key = "") =>
        new(Line == 0 ? message : $"{File}, line {KeyLines.GetValueOrDefault(key, Line)}: {message}");
}

/// <summary>Settings that remember their place.</summary>
internal interface IPlaced
{
    Place Place { get; }
}

/// <summary>A path as the user wrote it, which identifies it even after the folder moves, and as it resolves today.</summary>
internal sealed record FilePath(string Written, [property: JsonIgnore] string Full)
{
    public static FilePath From(string written, string folder) =>
        new(
            written,
            Path.GetFullPath(
                written.StartsWith("~/", StringComparison.Ordinal)
                    ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), written[2..])
                    : written.Replace('\\', '/'),
                folder
            )
        );

    /// <summary>Changes when the file does.</summary>
    public static string Stamp(string path) =>
        new FileInfo(path) is { Exists: true } file ? $"{file.Length}@{file.LastWriteTimeUtc.Ticks}" : "";
}
