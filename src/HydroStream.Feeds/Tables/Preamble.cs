using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>A line above a table. A title has no key.</summary>
internal sealed record PreambleEntry(Row Row, string Key, string Value);

/// <summary>What a file says about itself above its table.</summary>
internal sealed partial class Preamble
{
    private readonly List<PreambleEntry> _entries;

    public Preamble(Sheet sheet, IEnumerable<Row> rows) =>
        _entries = [.. rows.Select(row => ToEntry(row, hasDelimiters: !sheet.IsBlankSeparated))];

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
    public string? LegendOf(ColumnHeading heading) =>
        _entries.Find(entry => entry.Key.Length > 0 && entry.Key == heading.AsWritten.Text)?.Value;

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
        var cells = row.Cells.Select(cell => cell.TrimStart('#', ' ')).Where(cell => cell.Length > 0).ToArray();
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
        @"(?:einheit|\bunits?|_units?|unit_?symbol|unités?|unidade?s?|unità|enhet|eenheid)$",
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
