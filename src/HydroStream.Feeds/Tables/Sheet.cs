using HydroStream.Feeds.Dialects;

namespace HydroStream.Feeds.Tables;

/// <summary>One way of cutting a file into cells: a worksheet, or text under one delimiter.</summary>
/// <param name="Source">The file's name, for messages.</param>
/// <param name="Rows">Text is parsed afresh by each enumeration, so that looking at the first rows is cheap.</param>
/// <param name="Delimiter">A space stands for any run of blanks. Null for a worksheet.</param>
internal sealed record Sheet(string Source, IEnumerable<Row> Rows, char? Delimiter)
{
    private const int ExcerptLength = 60;

    /// <summary>How many rows at the top show the layout.</summary>
    public const int TopRowCount = 300;

    public bool IsWorksheet => Delimiter is null;

    public Dialect Dialect
    {
        get => field ??= KnownDialects.Of([.. Rows.Take(TopRowCount).Select(row => row.Cells)]);
        init;
    }

    /// <summary>The layout in words.</summary>
    public string Shape { get; init; } = "a row for each time";

    public bool IsBlankSeparated => Delimiter == ' ';

    /// <summary>A workbook's worksheets, or a text file under each possible delimiter, likeliest first.</summary>
    public static IEnumerable<Sheet> Candidates(string source, byte[] bytes, ReadOptions options) =>
        Workbook.IsWorkbook(bytes)
            ? Workbook.ReadSheets(source, bytes, options.Sheet)
            : DelimitedText.ReadSheets(source, bytes);

    /// <summary>Shortens a user's text for quoting in a message.</summary>
    public static string Excerpt(string text) => text.Length > ExcerptLength ? text[..ExcerptLength] + "…" : text;

    public InputException Error(Row row, string message) => new($"{Source}, line {row.Line}: {message}");
}
