using System.Globalization;
using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>Reads a table's numbers once the whole table has shown which mark is its decimal one.</summary>
internal sealed partial class Numbers(Sheet sheet, DecimalMark mark)
{
    private static readonly HashSet<string> Blanks = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "NA",
        "N/A",
        "#N/A",
        "#NV",
        "n.a.",
        "NaN",
        "null",
        "none",
        "nil",
        "missing",
        "M",
        "-",
        "--",
        "---",
        "–",
        "—",
        ".",
        "?",
        "ice",
        "eqp",
    };

    private static readonly double[] Sentinels = [-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -999999];

    public static Numbers For(Sheet sheet, IEnumerable<(Row Row, string Text)> cells, DecimalMark? chosen)
    {
        if (chosen is not null)
        {
            return new(sheet, chosen.Value);
        }
        (Row Row, string Text)? doubtful = null;
        foreach (var cell in cells.Where(cell => cell.Text.AsSpan().ContainsAny('.', ',') && IsNumeric(cell.Text)))
        {
            var last = cell.Text[cell.Text.AsSpan().LastIndexOfAny('.', ',')];
            if (!Thousands().IsMatch(Tidy(cell.Text)) && !IsSentinel(cell.Text))
            {
                return new(sheet, last == ',' ? DecimalMark.Comma : DecimalMark.Point);
            }
            doubtful ??= last == ',' ? cell : null;
        }
        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        return doubtful is not var (row, text) ? new(sheet, DecimalMark.Point)
            : sheet.Delimiter == ';' ? new(sheet, DecimalMark.Comma)
            : throw sheet.Error(
                row,
                $"in '{text}' the comma may mark decimals or thousands. Set `decimal:` to comma or point."
            );
    }

    public static bool IsBlank(string text) => Blanks.Contains(text);

    public static bool IsNumeric(string text) => Numeric().IsMatch(Tidy(text));

    public static bool IsSentinel(double value) => value <= -99 && Sentinels.Contains(value);

    /// <summary>NaN for an empty cell, a word for missing, or a sentinel such as -999.</summary>
    public double Parse(Row row, int column)
    {
        var text = row[column];
        if (
            mark == DecimalMark.Point
            && text is [>= '0' and <= '9', ..]
            && double.TryParse(text, NumberStyles.AllowDecimalPoint, null, out var simple)
            && double.IsFinite(simple)
        )
        {
            return simple;
        }
        if (IsBlank(text) || IsSentinel(text))
        {
            return double.NaN;
        }
        var (point, group) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var plain = Tidy(text);
        if (plain.Contains(group))
        {
            var whole = plain.Split(point)[0];
            plain = Thousands().IsMatch(whole) ? whole.Replace($"{group}", "") + plain[whole.Length..] : "";
        }
        return
            double.TryParse(plain.Replace(point, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : throw sheet.Error(
                row,
                $"'{Sheet.Excerpt(text)}' is not a number with a decimal {mark.ToString().ToLowerInvariant()}. Mend it, or leave the cell empty."
            );
    }

    private static bool IsSentinel(string text) =>
        text.StartsWith("-9", StringComparison.Ordinal)
        && double.TryParse(text.Replace(',', '.'), out var value)
        && IsSentinel(value);

    private static string Tidy(string text) => Spacing().Replace(text, "").Replace('−', '-');

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex Spacing();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[+-]?[.,]?[0-9][0-9.,]*([eE][+-]?[0-9]+)?$")]
    private static partial Regex Numeric();
}
