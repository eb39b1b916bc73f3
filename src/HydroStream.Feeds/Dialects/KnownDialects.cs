using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Dialects;

/// <summary>Finds the publisher of a table.</summary>
internal static class KnownDialects
{
    /// <summary>The start of a line is enough to know it by, and keeps the search quick.</summary>
    private const int SearchedCharacters = 1000;

    private static readonly Dialect[] All =
    [
        .. GaugeDialects.All,
        .. WeatherDialects.All,
        .. LoggerDialects.All,
        .. MarketDialects.All,
    ];

    /// <param name="topRows">The cells of the table's first rows.</param>
    public static Dialect Of(List<string[]> topRows)
    {
        var lines = topRows.Select(cells => string.Join(' ', cells.Where(cell => cell.Length > 0)));
        var top = string.Join('\n', lines.Select(line => line[..Math.Min(line.Length, SearchedCharacters)]));

        bool Fits(Dialect dialect) =>
            Regex.IsMatch(top, dialect.Mark, RegexOptions.IgnoreCase | RegexOptions.Multiline)
            && (dialect.Decimals is not { } decimals || MostDecimals(topRows, decimals.Headings) == decimals.Most);

        return Array.Find(All, Fits) ?? Dialect.None;
    }

    /// <summary>Returns -1 if no row has any of the headings.</summary>
    private static int MostDecimals(List<string[]> rows, string[] headings)
    {
        bool IsAmongThem(string cell) => headings.Contains(cell, StringComparer.OrdinalIgnoreCase);

        var header = rows.Find(cells => cells.Any(IsAmongThem)) ?? [];
        var columns = Enumerable.Range(0, header.Length).Where(column => IsAmongThem(header[column])).ToList();
        var numbers = rows.SelectMany(cells => columns.Where(column => column < cells.Length).Select(i => cells[i]));
        return numbers.Select(CountDecimals).DefaultIfEmpty(-1).Max();
    }

    private static int CountDecimals(string number) =>
        number.Split('.', ',') is [_, var decimals] ? decimals.Length : 0;
}
