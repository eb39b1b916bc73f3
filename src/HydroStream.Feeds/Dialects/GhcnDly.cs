using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Dialects;

/// <summary>GHCN's .dly format: a line for each month and element, with a field of fixed width for each day.</summary>
internal static partial class GhcnDly
{
    private const int FirstField = 21;
    private const int FieldWidth = 8;
    private const int ValueWidth = 5;

    public static bool Matches(string text) => LineStart().IsMatch(text);

    /// <summary>A row for each day and element, as in GHCN's own tables of one station.</summary>
    public static IEnumerable<NumberedCells> ToRows(string source, string text)
    {
        foreach (var (index, line) in text.Split('\n').Index().Where(line => line.Item.Trim().Length > 0))
        {
            var start = LineStart().Match(line).Groups;
            if (!start[0].Success)
            {
                throw new InputException($"{source}, line {index + 1}: this is no line of a GHCN .dly file. Mend it.");
            }

            var dayCount = DateTime.DaysInMonth(int.Parse(start["year"].Value), int.Parse(start["month"].Value));
            var fields = line.PadRight(FirstField + dayCount * FieldWidth)[FirstField..];
            for (var day = 1; day <= dayCount; day++)
            {
                var field = fields.Substring((day - 1) * FieldWidth, FieldWidth);
                var date = $"{start["year"]}{start["month"]}{day:00}";
                var flags = field[ValueWidth..].Select(flag => $"{flag}");
                yield return new NumberedCells(
                    index + 1,
                    [start["station"].Value, date, start["element"].Value, field[..ValueWidth], .. flags]
                );
            }
        }
    }

    [GeneratedRegex(
        @"\A(?<station>[A-Z]{2}[A-Z0-9-]{9})(?<year>[12][0-9]{3})(?<month>0[1-9]|"
            + @"1[0-2])(?<element>[A-Z][A-Z0-9]{3})[ 0-9-]{5}"
    )]
    private static partial Regex LineStart();
}
