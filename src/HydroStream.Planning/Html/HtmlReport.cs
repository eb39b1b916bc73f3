using System.Net;
using System.Text;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Planning.Html;

/// <summary>
/// A page that stands alone: no script and nothing to fetch. All text is escaped on its way in. Its words and short tables
/// are also kept as plain text, for the terminal.
/// </summary>
internal sealed class HtmlReport(string title)
{
    private const int MostPlainRows = 15,
        MostPlainWidth = 150;

    private const string Style = """
        :root { color-scheme: light dark; --line: #8884; }
        body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; }
        h2 { margin-top: 2.2rem; border-bottom: 1px solid var(--line); }
        .table { overflow-x: auto; margin-bottom: 1rem; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 13px; }
        th, td { padding: .2rem .6rem; border-bottom: 1px solid var(--line); text-align: left; white-space: nowrap; }
        .number { text-align: right; }
        .note { padding: .5rem .8rem; border-left: 4px solid #d08a00; background: #d08a0018; }
        svg { max-width: 100%; height: auto; font-size: 12px; } svg text { fill: currentColor; }
        """;

    private readonly StringBuilder _body = new(),
        _plain = new();

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public HtmlReport Heading(string text) => Add($"<h2>{Escape(text)}</h2>", $"\n{text}\n");

    public HtmlReport Text(string text) => Add($"<p>{Escape(text)}</p>", $"  {text}\n");

    public HtmlReport Notes(params IEnumerable<string?> notes) =>
        notes
            .OfType<string>()
            .Aggregate(this, (_, note) => Add($"<p class=\"note\">{Escape(note)}</p>", $"  Note: {note}\n"));

    public HtmlReport Plot(Plot plot) => Add(plot.ToSvg(), "");

    public HtmlReport Table(Table table)
    {
        static string Cell(object? cell) =>
            cell switch
            {
                double number => Html.Plot.Figure(number),
                DateTimeOffset time => time.ToIso(),
                _ => $"{cell}",
            };
        List<string[]> rows =
        [
            [.. table.Columns.Select(column => column.Name)],
            .. table.Rows.Select(row => Array.ConvertAll(row, Cell)),
        ];
        bool IsNumber(int column) => table.Columns[column].Kind == CellKind.Number;
        string Row(string[] cells, int line) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<t{(line == 0 ? 'h' : 'd')}{(IsNumber(i) ? " class=\"number\"" : "")}>{Escape(cell)}</t{(line == 0 ? 'h' : 'd')}>"))}</tr>\n";

        var shown = rows.Take(MostPlainRows + 1).ToList();
        var widths = table.Columns.Select((_, i) => shown.Max(row => row[i].Length) + 2).ToList();
        var fitting = widths.Where((_, i) => widths.Take(i + 1).Sum() <= MostPlainWidth).Count();
        var plain = shown.Select(row =>
            $"{string.Concat(row.Take(fitting).Select((cell, i) => IsNumber(i) ? cell.PadLeft(widths[i]) : $"  {cell}".PadRight(widths[i]))).TrimEnd()}\n"
        );
        return Add(
            $"<div class=\"table\"><table>{string.Concat(rows.Select(Row))}</table></div>",
            string.Concat(plain) + (rows.Count > shown.Count ? $"  and {rows.Count - shown.Count} more\n" : "")
        );
    }

    /// <summary>Prints the plain text, and with a folder writes report.html there.</summary>
    public async Task Publish(string? folder, CancellationToken cancellation, TextWriter? terminal = null)
    {
        await (terminal ?? Console.Out).WriteAsync($"{title}\n{_plain}");
        if (folder is not null)
        {
            await File.WriteAllTextAsync(Path.Combine(folder, "report.html"), ToString(), cancellation);
        }
        await Console.Error.WriteLineAsync(
            folder is null
                ? "\nWith --out DIR there is also a report.html with plots."
                : $"\nWrote report.html and its files to {folder}"
        );
    }

    public override string ToString() =>
        $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(title)}</title><style>{Style}</style></head>
            <body><h1>{Escape(title)}</h1>
            {_body}</body></html>
            """;

    private HtmlReport Add(string markup, string plain)
    {
        _body.Append(markup).Append('\n');
        _plain.Append(plain);
        return this;
    }
}
