namespace HydroStream.Configuration;

/// <summary>Where a group of settings stands in its file, so that any later error can name the line.</summary>
internal sealed record YamlLocation(string File, long Line, IReadOnlyDictionary<string, long> KeyLines)
{
    public static YamlLocation Unknown { get; } = new("the configuration", 0, new Dictionary<string, long>());

    /// <summary>An error that names the line of the key, or else the first line of the group.</summary>
    public InputException Error(string message, string key = "")
    {
        if (Line == 0)
        {
            return new InputException(message);
        }
        return new InputException($"{File}, line {KeyLines.GetValueOrDefault(key, Line)}: {message}");
    }
}

/// <summary>Settings that know where they stand in their file.</summary>
internal interface IHasYamlLocation
{
    YamlLocation Location { get; }
}
