using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>A line above a table. A title has no key.</summary>
internal sealed record PreambleEntry(Row Row, string Key, string Value);

/// <summary>What a file says about itself above its table.</summary>
internal sealed partial class Preamble
{
    public const string OffsetKey = "utc_offset_seconds";

    private readonly List<PreambleEntry> _entries;

    /// <param name="sheet">The table's cells.</param>
    /// <param name="rows">The rows above the header.</param>
    /// <param name="remarks">Remarks that stand in the header's own row, each as a row.</param>
    public Preamble(Sheet sheet, List<Row> rows, IEnumerable<Row> remarks)
    {
        _entries = [.. rows.Concat(remarks).Select(row => ToEntry(row, hasDelimiters: !sheet.IsBlankSeparated))];
        foreach (var (keys, values) in rows.Zip(rows.Skip(1)).Where(pair => IsSmallTable(pair.First, pair.Second)))
        {
            _entries.RemoveAll(entry => entry.Row == keys || entry.Row == values);
            _entries.AddRange(keys.Cells.Zip(values.Cells, (key, value) => new PreambleEntry(values, key, value)));
        }
    }

    public IEnumerable<PreambleEntry> Entries => _entries;

    /// <summary>What the table measures, as a heading would say it; null if no line says so.</summary>
    public ColumnHeading? Subject =>
        field ??= WithKey(SubjectKey())
            .Concat(_entries.Where(entry => entry.Key.Length == 0))
            .Select(entry => new ColumnHeading(column: 0, entry.Value))
            .FirstOrDefault(NamesOneQuantity);

    /// <summary>The lines that give the unit of the values.</summary>
    public IEnumerable<PreambleEntry> UnitEntries => WithKey(UnitKey());

    /// <summary>The lines whose key matches a pattern.</summary>
    public IEnumerable<PreambleEntry> WithKey(Regex pattern) =>
        _entries.Where(entry => entry.Value.Length > 0 && pattern.IsMatch(entry.Key));

    /// <summary>The unit that a legend, a line of units or a title gives for a column; null if none does.</summary>
    public string? UnitOf(Quantity quantity, ColumnHeading heading)
    {
        bool IsUnit(string text) => Units.Find(quantity, text) is not null;

        var inLegend = LegendOf(heading) is { } legend ? UnitCandidates(legend) : [];
        var stated = UnitEntries.SelectMany(entry => UnitsListedIn(entry.Value));
        var alone = _entries.Where(entry => entry is { Key: "", Value.Length: > 1 }).Select(entry => entry.Value);
        var inTitles = _entries
            .Where(entry => entry.Key.Length == 0 || SubjectKey().IsMatch(entry.Key))
            .Where(entry => new ColumnHeading(column: 0, entry.Value).Measures(quantity))
            .SelectMany(entry => UnitCandidates(entry.Value));
        return inLegend.Concat(stated).Concat(alone).Concat(inTitles).FirstOrDefault(IsUnit);
    }

    /// <summary>The text of a line such as "RD = precipitation in 0.1 mm" for the column RD.</summary>
    public string? LegendOf(ColumnHeading heading)
    {
        var code = heading.AsWritten.Text;
        var keyed = _entries.Find(entry => entry.Key.Length > 0 && entry.Key == code);
        var aligned = _entries.Find(entry => entry.Row.Text.StartsWith($"{code}  ", StringComparison.Ordinal));
        return keyed?.Value ?? aligned?.Row.Text[code.Length..].Trim();
    }

    /// <summary>
    /// Whether a row of keys stands above a row of their values, one of which is a unit or an offset.
    /// </summary>
    private static bool IsSmallTable(Row keys, Row values) =>
        keys.Cells.Length > 1
        && keys.Cells.Length == values.Cells.Length
        && keys.Cells.Zip(values.Cells)
            .Any(pair => pair.First == OffsetKey || (UnitKey().IsMatch(pair.First) && Units.IsAnyUnit(pair.Second)));

    private static bool NamesOneQuantity(ColumnHeading heading) =>
        Enum.GetValues<Quantity>().Count(heading.Measures) == 1;

    private static IEnumerable<string> UnitsListedIn(string text) =>
        [text, .. text.Split([',', ';'], StringSplitOptions.TrimEntries), .. UnitCandidates(text)];

    /// <summary>The parts of a sentence that stand in brackets or after "in".</summary>
    private static IEnumerable<string> UnitCandidates(string text) =>
        UnitInSentence().Matches(text).Select(match => match.Groups["unit"].Value.Trim());

    /// <summary>A key ends at a colon or an equals sign. Without one, a line's last cell is its value.</summary>
    private static PreambleEntry ToEntry(Row row, bool hasDelimiters)
    {
        var cells = row
            .Cells.Select(cell => cell.TrimStart('#', ' ').Trim('"'))
            .Where(cell => cell.Length > 0)
            .ToArray();
        var text = string.Join(' ', cells);
        var keyed = KeyAndValue().Match(text);
        if (keyed.Success)
        {
            return new PreambleEntry(row, keyed.Groups["key"].Value, keyed.Groups["value"].Value);
        }
        return cells.Length is 2 or 3 && hasDelimiters
            ? new PreambleEntry(row, string.Join(' ', cells[..^1]), cells[^1])
            : new PreambleEntry(row, Key: "", text);
    }

    [GeneratedRegex(
        @"^(?<key>[^:=(]*?[^0-9:=(\s][0-9]{0,2}(?:\s*\([^)]*\))?)(?<!\s[0-9]+|T[0-9]{2})\s*[:=]\s*(?<value>.*)$"
    )]
    private static partial Regex KeyAndValue();

    [GeneratedRegex(
        @"(?:einheit|\bunits?|_units?|unit_?symbol|unit[ée]s?|unidade?s?|unità|enhet|eenheid)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitKey();

    [GeneratedRegex(
        @"(?:parameter|parametertype_name|paramètre|variable|quantity|messgr(?:ö|oe)(?:ss|ß)e|grandeur|zeitreihe)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SubjectKey();

    [GeneratedRegex(
        @"[(\[](?:in\s+)?(?<unit>[^)\]]*)[)\]]|\b(?:in|en)\s+(?<unit>(?:0[.,]1\s*|tenths of\s+)?[^\s,;()]+)"
    )]
    private static partial Regex UnitInSentence();
}
