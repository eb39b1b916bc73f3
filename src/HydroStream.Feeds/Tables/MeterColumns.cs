using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>Tells from their headings which of a meter's columns are the plant's output.</summary>
internal static partial class MeterColumns
{
    private static readonly string[] ProductionWords = Split(
        "production produced generation generated output yield erzeugung produktion produzione prodotta produksjon"
            + " producción produção opwek opwekking"
    );

    private static readonly string[] ExportWords = Split(
        "export exported injection injected injectée injectie feed feedin infeed sold sale einspeisung eingespeist"
            + " rücklieferung teruglevering immessa immissione vertido injeção"
    );

    private static readonly string[] ImportWords = Split(
        "import imported offtake consumption consumed usage purchase purchased bought bezug netzbezug verbrauch"
            + " eigenverbrauch eigenbedarf afname verbruik soutirage soutirée consommation prelievo "
            + "prelevata consumo forbruk"
    );

    private static readonly string[] NotActiveWords = Split(
        "reactive apparent factor blindleistung blindenergie blindarbeit scheinleistung réactive reattiva"
    );

    private static readonly string[] PartWords = Split(
        "tariff tarif rate day night peak off offpeak high low ht nt hp hc hochtarif niedertarif dag "
            + "nacht tag jour nuit"
            + " normaal dal phase unit turbine generator machine maschine groupe"
    );

    /// <summary>Whether a heading has the standard code of a register for active energy or power.</summary>
    public static bool HasObisCode(ColumnHeading heading) => ObisCode().IsMatch(heading.Text);

    /// <summary>Whether a heading names what the plant draws from the grid.</summary>
    public static bool IsImport(ColumnHeading heading) =>
        (heading.AllWords.Any(ImportWords.Contains) && !IsExport(heading)) || ObisDirection(heading) == "1";

    /// <summary>
    /// What the plant produces, else what it exports, else whatever is not known to be something else.
    /// </summary>
    public static List<ColumnHeading> OfOutput(List<ColumnHeading> headings)
    {
        var active = headings.FindAll(heading => !heading.AllWords.Any(NotActiveWords.Contains));
        var outgoing = active.FindAll(heading => !IsImport(heading));
        List<ColumnHeading>[] bestFirst =
        [
            outgoing.FindAll(heading => heading.AllWords.Any(ProductionWords.Contains)),
            outgoing.FindAll(IsExport),
            outgoing,
            active,
        ];
        return Array.Find(bestFirst, candidates => candidates.Count > 0) ?? [];
    }

    /// <summary>
    /// Gathers the columns that are parts of one whole, such as a register for each tariff or a column for each
    /// turbine. Every other column is a group by itself. A column of the whole comes before its parts.
    /// </summary>
    public static List<List<ColumnHeading>> GroupParts(List<ColumnHeading> headings)
    {
        var wholes = headings.Where(heading => !IsPart(heading)).Select(heading => new List<ColumnHeading> { heading });
        var parts = headings.Where(IsPart).GroupBy(NameOfWhole).Select(group => group.ToList());
        return [.. wholes, .. parts];
    }

    private static bool IsExport(ColumnHeading heading) =>
        heading.AllWords.Any(ExportWords.Contains) || ObisDirection(heading) == "2";

    private static string ObisDirection(ColumnHeading heading) =>
        ObisCode().Match(heading.Text).Groups["direction"].Value;

    private static bool IsPart(ColumnHeading heading) =>
        heading.AllWords.Any(IsPartWord) || ObisCode().Match(heading.Text).Groups["tariff"].Value is not ("" or "0");

    private static bool IsPartWord(string word) => PartWords.Contains(word) || PartCode().IsMatch(word);

    private static string NameOfWhole(ColumnHeading part) =>
        string.Join(' ', part.AllWords.Where(word => !IsPartWord(word) && !word.All(char.IsDigit)));

    private static string[] Split(string words) => words.Split(' ');

    /// <summary>Matches T1, F2, L3 or turbine2.</summary>
    [GeneratedRegex("^(?:[tflgu]|tg|tarif|tariff|unit|turbine|generator)[0-9]$")]
    private static partial Regex PartCode();

    /// <summary>Matches 1.8.0, 2.8.1 or 1-1:2.29.0. The direction 1 is import and 2 is export.</summary>
    [GeneratedRegex(@"(?<![0-9.])(?<direction>[12])\.(?:5|7|8|9|29)\.(?<tariff>[0-9])(?![0-9.])")]
    private static partial Regex ObisCode();
}
