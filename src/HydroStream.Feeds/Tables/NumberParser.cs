using System.Globalization;
using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>Parses a table's numbers, with the decimal mark that the table as a whole shows.</summary>
internal sealed partial class NumberParser(Sheet sheet, DecimalMark mark)
{
    private static readonly HashSet<string> MissingValueWords = new(StringComparer.OrdinalIgnoreCase)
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
        "Lücke",
        "Luecke",
        "n/e",
        "n.v.",
        "n.d.",
        "ND",
        "unavailable",
        "unknown",
        "no data",
        "nodata",
        "gap",
        "lacune",
        "MM",
        "***",
    };

    /// <summary>Loggers and agencies write these numbers for a missing value.</summary>
    private static readonly double[] Sentinels = [-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -999999];

    /// <summary>The codes that the file itself declares for a missing value.</summary>
    public IReadOnlyList<string> MissingCodes { get; set; } = [];

    /// <summary>Numbers from here up are never codes for a missing value. A price of -99 is real.</summary>
    public double LowestRealValue { get; set; }

    /// <summary>A parser with the decimal mark that the user chose, or else the one that the cells show.</summary>
    public static NumberParser For(Sheet sheet, IEnumerable<Cell> cells, DecimalMark? chosenMark) =>
        new(sheet, chosenMark ?? InferDecimalMark(sheet, cells));

    /// <summary>Whether a cell is empty or holds a word for a missing value.</summary>
    public static bool IsMissing(string text) => MissingValueWords.Contains(text);

    public static bool IsNumeric(string text) => NumberWithEitherMark().IsMatch(Normalise(text));

    public static bool IsSentinel(double value) => value <= -99 && Sentinels.Contains(value);

    /// <summary>Returns NaN for an empty cell, a word for a missing value, or a sentinel such as -999.</summary>
    public double Parse(Row row, int column)
    {
        var text = row[column];
        if (MissingCodes.Count > 0 && IsDeclaredMissing(text))
        {
            return double.NaN;
        }
        // Most cells are plain unsigned decimals, which need none of the slower checks below.
        var mayBePlain = mark == DecimalMark.Point && text is [>= '0' and <= '9', ..];
        if (mayBePlain && TryParseFinite(text, NumberStyles.AllowDecimalPoint, out var plainValue))
        {
            return plainValue;
        }
        if (IsMissing(text) || (IsSentinel(text) && WithEitherMark(text) < LowestRealValue))
        {
            return double.NaN;
        }
        if (TryParseFinite(ToInvariantForm(text), NumberStyles.Float, out var value))
        {
            return value;
        }
        throw sheet.Error(
            row,
            $"'{Sheet.Excerpt(text)}' is not a number with a decimal {mark.ToString().ToLowerInvariant()}. "
                + "Mend it, or leave the cell empty."
        );
    }

    /// <summary>The first number whose last mark cannot be a thousands separator decides.</summary>
    private static DecimalMark InferDecimalMark(Sheet sheet, IEnumerable<Cell> cells)
    {
        Cell? firstAmbiguousComma = null;
        foreach (var cell in cells)
        {
            var text = cell.Text;
            var lastMarkIndex = text.AsSpan().LastIndexOfAny('.', ',');
            if (lastMarkIndex < 0 || !IsNumeric(text))
            {
                continue;
            }
            var isComma = text[lastMarkIndex] == ',';
            var isAmbiguous = GroupedThousands().IsMatch(Normalise(text)) || IsSentinel(text);
            if (!isAmbiguous)
            {
                return isComma ? DecimalMark.Comma : DecimalMark.Point;
            }
            if (isComma)
            {
                firstAmbiguousComma ??= cell;
            }
        }
        if (firstAmbiguousComma is not { } example)
        {
            return DecimalMark.Point;
        }
        // Spreadsheets write semicolons where the comma is the decimal mark.
        if (sheet.Delimiter == ';')
        {
            return DecimalMark.Comma;
        }
        throw sheet.Error(
            example.Row,
            $"in '{example.Text}' the comma may mark decimals or thousands. Set `decimal:` to comma or point."
        );
    }

    /// <summary>
    /// Rewrites a number with a decimal point and no thousands separators. Returns null if a separator is misplaced.
    /// </summary>
    private string? ToInvariantForm(string text)
    {
        var decimalSeparator = mark == DecimalMark.Point ? '.' : ',';
        var thousandsSeparator = mark == DecimalMark.Point ? "," : ".";
        var number = Normalise(text);
        if (number.Contains(thousandsSeparator))
        {
            var wholePart = number.Split(decimalSeparator)[0];
            if (!GroupedThousands().IsMatch(wholePart))
            {
                return null;
            }
            number = wholePart.Replace(thousandsSeparator, "") + number[wholePart.Length..];
        }
        return number.Replace(decimalSeparator, '.');
    }

    private static bool TryParseFinite(string? text, NumberStyles styles, out double value) =>
        double.TryParse(text, styles, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static bool IsSentinel(string text) =>
        text.StartsWith("-9", StringComparison.Ordinal) && IsSentinel(WithEitherMark(text));

    private static double WithEitherMark(string text) =>
        double.TryParse(text.Replace(',', '.'), out var value) ? value : double.NaN;

    /// <summary>A code of -777 also stands for -777.0.</summary>
    private bool IsDeclaredMissing(string text) =>
        MissingCodes.Any(code => code == text || WithEitherMark(code) == WithEitherMark(text));

    /// <summary>Removes spaces and apostrophes between thousands, and replaces a typographic minus sign.</summary>
    private static string Normalise(string text) => ThousandsSpacing().Replace(text, "").Replace('−', '-');

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex ThousandsSpacing();

    /// <summary>Matches 1,234 or 1.234.567.</summary>
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex GroupedThousands();

    [GeneratedRegex(@"^[+-]?[.,]?[0-9][0-9.,]*([eE][+-]?[0-9]+)?$")]
    private static partial Regex NumberWithEitherMark();
}
