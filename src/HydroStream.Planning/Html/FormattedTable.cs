using System.Net;
using System.Text;
using HydroStream.Forecasting.Tables;

namespace HydroStream.Planning.Html;

/// <summary>A table's cells as text, to be laid out in HTML or for a terminal.</summary>
internal sealed class FormattedTable(Table table)
{
    private const int MaxTerminalRows = 15;
    private const int MaxTerminalWidth = 150;
    private const string ColumnGap = "  ";

    private readonly string[] _header = [.. table.Columns.Select(column => column.Name)];
    private readonly List<string[]> _rows = [.. table.Rows.Select(row => Array.ConvertAll(row, FormatCell))];

    public string ToHtml()
    {
        var header = HtmlRow(_header, "th");
        var body = string.Concat(_rows.Select(row => HtmlRow(row, "td")));
        return $"<div class=\"table\"><table>{header}{body}</table></div>";
    }

    /// <summary>Aligns the first rows, leaving out the columns that do not fit a terminal.</summary>
    public string ToPlainText()
    {
        List<string[]> shownRows = [_header, .. _rows.Take(MaxTerminalRows)];
        var widths = WidthsOfFittingColumns(shownRows);
        var text = string.Concat(shownRows.Select(row => PlainRow(row, widths)));
        var hiddenRows = _rows.Count - MaxTerminalRows;
        return hiddenRows > 0 ? $"{text}  and {hiddenRows} more\n" : text;
    }

    private static string FormatCell(object? cell) =>
        cell switch
        {
            double number => Plot.Figure(number),
            DateTimeOffset time => time.ToIso(),
            _ => $"{cell}",
        };

    private bool IsNumeric(int column) => table.Columns[column].Kind == CellKind.Number;

    private string HtmlRow(string[] cells, string tag)
    {
        var html = new StringBuilder("<tr>");
        foreach (var (column, cell) in cells.Index())
        {
            var attributes = IsNumeric(column) ? " class=\"number\"" : "";
            html.Append($"<{tag}{attributes}>{WebUtility.HtmlEncode(cell)}</{tag}>");
        }
        return html.Append("</tr>\n").ToString();
    }

    private List<int> WidthsOfFittingColumns(List<string[]> rows)
    {
        var widths = new List<int>();
        for (var column = 0; column < _header.Length; column++)
        {
            var width = rows.Max(row => row[column].Length) + ColumnGap.Length;
            if (widths.Sum() + width > MaxTerminalWidth)
            {
                break;
            }
            widths.Add(width);
        }
        return widths;
    }

    private string PlainRow(string[] cells, List<int> widths)
    {
        var line = new StringBuilder();
        foreach (var (column, width) in widths.Index())
        {
            var cell = cells[column];
            line.Append(IsNumeric(column) ? cell.PadLeft(width) : (ColumnGap + cell).PadRight(width));
        }
        return line.ToString().TrimEnd() + "\n";
    }
}
