using System.Text.RegularExpressions;

namespace HydroStream.Feeds.Tables;

/// <summary>A cell that holds both ends of a period, such as "01.05.2024 - 31.05.2024" or "00:00-00:15".</summary>
internal readonly partial record struct PeriodText(string Start, string End)
{
    /// <summary>Returns null for any other text.</summary>
    public static PeriodText? Parse(string text)
    {
        var match = TwoEnds().Match(text);
        return match.Success ? new PeriodText(match.Groups["start"].Value, match.Groups["end"].Value) : null;
    }

    /// <summary>The start of a period, or else the whole text.</summary>
    public static string StartOf(string text) => Parse(text)?.Start ?? text;

    [GeneratedRegex(
        @"^(?:(?<start>[0-9]{1,2}:[0-9]{2})\s*[-–]\s*(?<end>[0-9]{1,2}:[0-9]{2})"
            + @"|(?<start>\S.{5,}?)\s+(?:[-–]|to|bis|au)\s+(?<end>\S.{3,}))$"
    )]
    private static partial Regex TwoEnds();
}
