namespace HydroStream.Feeds.Tables;

/// <summary>Recognises the names of the months in western European languages.</summary>
internal static class MonthNames
{
    private const int MinLength = 3;
    private const int MaxLength = 10;

    private static readonly string[][] PrefixesByMonth =
    [
        ["jan", "ene", "gen"],
        ["feb", "fev", "fév"],
        ["mar", "mär", "mrz", "mrt"],
        ["apr", "avr", "abr"],
        ["may", "mai", "mag", "mei"],
        ["jun", "juin", "giu"],
        ["jul", "juil", "lug"],
        ["aug", "aou", "aoû", "ago"],
        ["sep", "set"],
        ["oct", "okt", "out", "ott"],
        ["nov"],
        ["dec", "dez", "déc", "dic", "des"],
    ];

    /// <summary>Returns 1 to 12 for a month's name or abbreviation, and 0 for any other text.</summary>
    public static int Parse(string text)
    {
        if (text.Length is < MinLength or > MaxLength || !text.TrimEnd('.').All(char.IsLetter))
        {
            return 0;
        }
        bool BeginsText(string prefix) => text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
        return Array.FindIndex(PrefixesByMonth, prefixes => prefixes.Any(BeginsText)) + 1;
    }
}
