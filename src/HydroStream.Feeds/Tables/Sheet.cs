using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace HydroStream.Feeds.Tables;

/// <summary>A row that is not empty, with its line in the file.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool IsComment =>
        Cells[0].StartsWith('#') && Cells[0] != "#N/A" || Cells[0].StartsWith("//", StringComparison.Ordinal);

    public override string ToString() => Sheet.Excerpt(string.Join(", ", Cells).TrimEnd(',', ' '));
}

/// <summary>One way of cutting a file into cells: a worksheet, or text under one delimiter.</summary>
/// <param name="Source">The file, for messages.</param>
/// <param name="Rows">Read afresh by each enumeration, so that looking at the first rows is cheap.</param>
/// <param name="Delimiter">A space stands for any run of blanks; null for a worksheet.</param>
internal sealed partial record Sheet(string Source, IEnumerable<Row> Rows, char? Delimiter)
{
    /// <summary>The possible readings of a file, likeliest first.</summary>
    public static IEnumerable<Sheet> Candidates(string source, byte[] bytes, ReadOptions options)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return Workbook.Sheets(source, bytes, options.Sheet);
        }
        var text = TextFile.Decode(bytes);
        if (text.AsSpan(0, Math.Min(text.Length, 4096)).Contains('\0') || bytes is [0x1F, 0x8B, ..] or [0xD0, 0xCF, ..])
        {
            throw new InputException(
                $"{source}: this is not a text table or an xlsx file. Unpack it, or save it as CSV or xlsx."
            );
        }
        Limits.Check(source, "the number of rows", text.AsSpan().Count('\n'), Limits.TableRows, "Split the file.");
        foreach (var line in text.AsSpan().Split('\n'))
        {
            Limits.Check(
                source,
                "the length of a line",
                line.End.Value - line.Start.Value,
                Limits.LineCharacters,
                "Is this a table?"
            );
        }
        return "\t;|, "
            .Where(delimiter => delimiter == ' ' || text.Contains(delimiter))
            .Select(delimiter => new Sheet(
                source,
                delimiter == ' ' ? SplitAtBlanks(text) : Split(text, delimiter),
                delimiter
            ));
    }

    public static string Excerpt(string text) => text.Length > 60 ? text[..60] + "…" : text;

    public InputException Error(Row row, string message) => new($"{Source}, line {row.Line}: {message}");

    private static IEnumerable<Row> Split(string text, char delimiter)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            BadDataFound = null,
            TrimOptions = delimiter == '\t' ? TrimOptions.None : TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        while (parser.Read())
        {
            if (RowOf(parser.RawRow, parser.Record ?? []) is { } row)
            {
                yield return row;
            }
        }
    }

    private static IEnumerable<Row> SplitAtBlanks(string text)
    {
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (RowOf(number, [.. BlankSeparated().Matches(line).Select(match => match.Value.Trim('"'))]) is { } row)
            {
                yield return row;
            }
        }
    }

    public static Row? RowOf(int line, string[] cells)
    {
        var any = false;
        foreach (ref var cell in cells.AsSpan())
        {
            // Spreadsheets protect text as ="…" or with a leading apostrophe.
            cell = cell.Trim() is ['=', '"', .. var inner, '"'] ? inner : cell.Trim().Trim('\'', '\u200B');
            any |= cell.Length > 0;
        }
        return any ? new(line, cells) : null;
    }

    // A quoted cell, or a word with the unit in brackets or the AM or PM that follows it.
    [GeneratedRegex(
        """
            "[^"]*"|(?:#\s*)?\S+(?: [(\[][^)\]]*[)\]]| [AP]M\b)?
            """
    )]
    private static partial Regex BlankSeparated();
}
