namespace HydroStream.Configuration;

/// <summary>Finds the suggestion for a "Did you mean" message.</summary>
internal static class Spelling
{
    /// <summary>The known word that is nearest to a mistyped one.</summary>
    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(word, candidate)) ?? "";

    /// <summary>The nearest known word, if no more than about a third of the letters differ; otherwise null.</summary>
    public static string? Near(string word, IEnumerable<string> known)
    {
        var mostEdits = (word.Length + 2) / 3;
        return known.Where(candidate => Distance(word, candidate) <= mostEdits).MinBy(near => Distance(word, near));
    }

    private static int Distance(string word, string candidate)
    {
        // A key that only lacks its ending, such as `head` for `head_m`, is the best match.
        var lacksSuffix = candidate.StartsWith(word + "_", StringComparison.OrdinalIgnoreCase);
        return lacksSuffix ? 0 : LevenshteinDistance(word.ToLowerInvariant(), candidate);
    }

    private static int LevenshteinDistance(string source, string target)
    {
        // Only one row of the table is kept. Entry j is the distance to the first j letters of the target.
        var row = Enumerable.Range(0, target.Length + 1).ToArray();
        foreach (var letter in source)
        {
            var diagonal = row[0];
            row[0]++;
            for (var j = 1; j <= target.Length; j++)
            {
                var insertOrDelete = Math.Min(row[j], row[j - 1]) + 1;
                var substitute = diagonal + (letter == target[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(insertOrDelete, substitute);
            }
        }
        return row[^1];
    }
}
