using System.Text.RegularExpressions;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Turns the series of a table with `issued` or `member` into forecast runs.</summary>
internal static partial class TableRuns
{
    private const int MemberDigits = 10;

    private static readonly string[] ControlNames =
    [
        "",
        "control",
        "ctrl",
        "ctl",
        "cf",
        "deterministic",
        "det",
        "hres",
    ];

    /// <summary>
    /// A run counts from the first whole hour at which it was known. What it says of earlier hours is left out, since
    /// a replay of those hours would otherwise know it too soon.
    /// </summary>
    /// <param name="source">The file, for messages.</param>
    /// <param name="series">In order of issue.</param>
    /// <param name="undatedIssue">The issue of members that have none; null for the start of their first row.</param>
    /// <param name="notes">Takes a note if whole runs are left out.</param>
    public static List<WeatherField> ToFields(
        string source,
        List<TableSeries> series,
        DateTimeOffset? undatedIssue,
        List<string> notes
    )
    {
        var fallback = undatedIssue ?? FirstHour(series).Start;
        var fields = new List<WeatherField>();
        var emptyRuns = new List<DateTimeOffset>();
        foreach (var run in series.GroupBy(one => one.Issued ?? fallback))
        {
            var known = Hour.Ceiling(run.Key).Start;
            var countBefore = fields.Count;
            foreach (var one in run)
            {
                var member = SortableName(one.Member ?? "");
                var ahead = one.ToFields(source).Where(field => !field.IsGap && field.End > known);
                fields.AddRange(ahead.Select(field => From(known, field) with { Run = known, MemberName = member }));
            }
            if (fields.Count == countBefore)
            {
                emptyRuns.Add(run.Key);
            }
        }
        if (emptyRuns.Count > 0)
        {
            var others = emptyRuns.Count > 1 ? $", like {emptyRuns.Count - 1} more" : "";
            var problem =
                $"{source}: the run issued at {emptyRuns[0].ToIso()} has no value for a later time{others}, "
                + "and was left out. Check its dates, and which column is `issued`.";
            notes.Add(fields.Count > 0 ? problem : throw new InputException(problem));
        }
        return fields;
    }

    public static Hour FirstHour(List<TableSeries> series) => Hour.Containing(series.Min(one => one.Readings[0].Start));

    /// <summary>Numbers the members of one run from 0, with the control first. Those of grids have numbers.</summary>
    public static List<WeatherField> NumberMembers(IEnumerable<WeatherField> run)
    {
        var fields = run.ToList();
        var numberByName = fields
            .Select(field => field.MemberName)
            .OfType<string>()
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Index()
            .ToDictionary(name => name.Item, name => name.Index);
        return fields.ConvertAll(field =>
            field.MemberName is { } name ? field with { Member = numberByName[name] } : field
        );
    }

    /// <summary>Such as "365 runs, issued from … to …, with 1 member".</summary>
    /// <param name="starts">In order; at least one.</param>
    /// <param name="memberCounts">Those of each run.</param>
    public static string Describe(List<Hour> starts, List<int> memberCounts)
    {
        var runs =
            starts.Count == 1
                ? $"1 run, issued at {starts[0]}"
                : $"{starts.Count} runs, issued from {starts[0]} to {starts[^1]}";
        var fewest = memberCounts.Min();
        var most = memberCounts.Max();
        var count = fewest == most ? $"{most}" : $"{fewest} to {most}";
        return $"{runs}, with {count} {(most == 1 ? "member" : "members")}";
    }

    /// <summary>The part of a field from a time on, with its share of an amount.</summary>
    private static WeatherField From(DateTimeOffset time, WeatherField field)
    {
        if (field.Start >= time)
        {
            return field;
        }
        var share = field.Variable == Quantity.Temperature ? 1 : (field.End - time) / (field.End - field.Start);
        return field with { Start = time, Values = [(float)(field.Values[0] * share)] };
    }

    /// <summary>The control sorts first and 2 before 10, and 01 is the same member as 1.</summary>
    private static string SortableName(string member)
    {
        var name = member.ToLowerInvariant();
        return ControlNames.Contains(name)
            ? ""
            : Digits().Replace(name, digits => digits.Value.PadLeft(MemberDigits, '0'));
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
