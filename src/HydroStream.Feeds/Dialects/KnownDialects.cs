using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Dialects;

/// <summary>Finds the publisher of a table.</summary>
internal static class KnownDialects
{
    private static readonly Dialect[] All = [.. MarketDialects.All];

    /// <param name="top">The table's first rows, each on a line, with a blank between cells.</param>
    public static Dialect Of(string top) =>
        Array.Find(All, dialect => Regex.IsMatch(top, dialect.Mark, RegexOptions.NonBacktracking)) ?? Dialect.None;
}
