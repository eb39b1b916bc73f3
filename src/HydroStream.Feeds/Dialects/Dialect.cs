using System.Text.RegularExpressions;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Dialects;

/// <summary>What one publisher's tables leave unsaid. The user's settings override all of it.</summary>
/// <param name="Name">The publisher, for messages.</param>
/// <param name="Mark">
/// A regular expression that the top of its files matches in any case, with a blank between cells.
/// </param>
internal sealed record Dialect(string Name, string Mark)
{
    /// <summary>A table from no known publisher.</summary>
    public static Dialect None { get; } = new(Name: "", Mark: "");

    /// <summary>
    /// Regular expressions for its headings, each with a plain heading. The first that matches counts.
    /// </summary>
    public OrderedDictionary<string, string> Meanings { get; init; } = [];

    /// <summary>Tells its forms apart where only the number of decimals shows their units.</summary>
    public DecimalPlaces? Decimals { get; init; }

    /// <summary>The plain headings of a table that has none.</summary>
    public string[] Headings { get; init; } = [];

    /// <summary>A plain heading for each code in a column that says what a row measures.</summary>
    public Dictionary<string, string> Parameters { get; init; } = [];

    public Dictionary<string, Quality> Flags { get; init; } = [];

    /// <summary>Its codes for precipitation that is too little to measure.</summary>
    public string[] TraceCodes { get; init; } = [];

    /// <summary>The zone of its times: a name, or an offset such as UTC+01.</summary>
    public string? Zone { get; init; }

    public IntervalEdge? Stamp { get; init; }

    /// <summary>When the day that a date stands for begins, counted from that date's midnight.</summary>
    public TimeSpan DayStart { get; init; }

    /// <summary>Whether it stamps a day's mean at noon.</summary>
    public bool StampsDaysAtNoon { get; init; }

    /// <summary>Whether its rows are the corners of a curve, however far apart they are.</summary>
    public bool KeepsOnlyBends { get; init; }

    /// <summary>The column that tells versions of one time apart; null if a time comes only once.</summary>
    public VersionColumn? Versions { get; init; }

    /// <summary>The heading of a column that is not 0 where the curve begins again after a gap.</summary>
    public string? BreakHeading { get; init; }

    /// <summary>The plain heading for one of its own; null if the heading needs no explaining.</summary>
    public string? MeaningOf(string heading) =>
        Meanings
            .FirstOrDefault(meaning => Regex.IsMatch(heading, $"^(?:{meaning.Key})$", RegexOptions.IgnoreCase))
            .Value;
}

/// <summary>A column that tells versions of a row apart, with its values from the best version to the worst.</summary>
internal sealed record VersionColumn(string Heading, string[] BestFirst);

/// <summary>The most decimals that any number has under some headings.</summary>
internal sealed record DecimalPlaces(string[] Headings, int Most);
