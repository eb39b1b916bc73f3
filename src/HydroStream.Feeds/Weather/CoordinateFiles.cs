namespace HydroStream.Feeds.Weather;

/// <summary>Finds the saved files that may hold the coordinates of a triangular grid.</summary>
internal static class CoordinateFiles
{
    /// <summary>In a copy of the DWD's folders, CLAT is beside TOT_PREC in p/TOT_PREC/r/RUN/s.</summary>
    private const int SearchedFolders = 5;

    /// <summary>The DWD calls them CLAT and CLON, and ecCodes calls them tlat and tlon.</summary>
    private static readonly string[] Names = ["clat", "clon", "tlat", "tlon"];

    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };
    private static readonly EnumerationOptions AllBelow = new() { RecurseSubdirectories = true };

    /// <summary>Lists the files so named, or in folders so named, beside a file and then above it.</summary>
    public static IEnumerable<string> Near(string path)
    {
        var folder = new FileInfo(path).Directory;
        for (var level = 0; level < SearchedFolders && folder is not null; level++)
        {
            foreach (var file in In(folder.FullName).Order(StringComparer.Ordinal))
            {
                yield return file;
            }
            folder = folder.Parent;
        }
    }

    private static IEnumerable<string> In(string folder)
    {
        var namedFiles = Names.SelectMany(name => Directory.EnumerateFiles(folder, $"*{name}*", AnyCase));
        var namedFolders = Names.SelectMany(name => Directory.EnumerateDirectories(folder, name, AnyCase));
        return namedFiles.Concat(namedFolders.SelectMany(named => Directory.EnumerateFiles(named, "*", AllBelow)));
    }
}
