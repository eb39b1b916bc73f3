using System.Net;
using System.Text;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Planning.Html;

/// <summary>
/// A self-contained HTML page, with no script and nothing to fetch. All text is escaped as it is added. The text and
/// the first rows of each table are also kept as plain text, for the terminal.
/// </summary>
internal sealed class HtmlReport(string title)
{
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

    private readonly StringBuilder _body = new();
    private readonly StringBuilder _plainText = new();

    public HtmlReport Heading(string text) => Add($"<h2>{WebUtility.HtmlEncode(text)}</h2>", $"\n{text}\n");

    public HtmlReport Text(string text) => Add($"<p>{WebUtility.HtmlEncode(text)}</p>", $"  {text}\n");

    /// <summary>Adds a highlighted paragraph for each note that is not null.</summary>
    public HtmlReport Notes(params IEnumerable<string?> notes)
    {
        foreach (var note in notes.OfType<string>())
        {
            Add($"<p class=\"note\">{WebUtility.HtmlEncode(note)}</p>", $"  Note: {note}\n");
        }
        return this;
    }

    public HtmlReport Plot(Plot plot) => Add(plot.ToSvg(), plainText: "");

    public HtmlReport Table(Table table)
    {
        var formatted = new FormattedTable(table);
        return Add(formatted.ToHtml(), formatted.ToPlainText());
    }

    /// <summary>Prints the plain text and, if there is a folder, writes report.html there.</summary>
    public async Task Publish(string? folder, CancellationToken cancellation, TextWriter? terminal = null)
    {
        terminal ??= Console.Out;
        await terminal.WriteAsync($"{title}\n{_plainText}");
        if (folder is null)
        {
            await Console.Error.WriteLineAsync("\nWith --out DIR there is also a report.html with plots.");
            return;
        }
        await File.WriteAllTextAsync(Path.Combine(folder, "report.html"), ToString(), cancellation);
        await Console.Error.WriteLineAsync($"\nWrote report.html and its files to {folder}");
    }

    public override string ToString()
    {
        const string Viewport = """<meta name="viewport" content="width=device-width, initial-scale=1">""";
        var escapedTitle = WebUtility.HtmlEncode(title);
        return $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">{Viewport}
            <title>{escapedTitle}</title><style>{Style}</style></head>
            <body><h1>{escapedTitle}</h1>
            {_body}</body></html>
            """;
    }

    private HtmlReport Add(string html, string plainText)
    {
        _body.Append(html).Append('\n');
        _plainText.Append(plainText);
        return this;
    }
}
