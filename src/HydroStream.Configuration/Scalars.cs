using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>Single values as users write them, in the configuration and on the command line.</summary>
internal static partial class Scalars
{
    /// <summary>The value, or null; and what is expected, for the message.</summary>
    public static (object? Value, string Expected) Parse(Type type, string text) =>
        type switch
        {
            _ when type == typeof(string) => (text, "text"),
            _ when type == typeof(double) => (
                double.TryParse(text, NumberStyles.Float, null, out var number) && double.IsFinite(number)
                    ? number
                    : null,
                "a number with a decimal point and no unit"
            ),
            _ when type == typeof(int) => (int.TryParse(text, out var whole) ? whole : null, "a whole number"),
            _ when type == typeof(bool) => (
                text.ToLowerInvariant() switch
                {
                    "true" or "yes" or "on" => true,
                    "false" or "no" or "off" => false,
                    _ => null,
                },
                "true or false"
            ),
            _ when type == typeof(TimeSpan) => (Duration(text), "a duration such as 30s, 15min, 6h or 365d"),
            _ when type == typeof(DateTimeZone) => (Zone(text), "a time zone such as Europe/Paris or UTC+01"),
            _ when type == typeof(Timestamp) => (Time(text), "a time such as 2024-05-01 or 2024-05-01T13:00Z"),
            _ when type == typeof(Uri) => (
                Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri : null,
                "an http or https address"
            ),
            { IsEnum: true } => (Choice(type, text), $"one of {string.Join(", ", Choices(type))}"),
            _ => throw new NotSupportedException($"{type} is not a single value."),
        };

    /// <summary>The words of an enumeration, as the manual spells them.</summary>
    public static IEnumerable<string> Choices(Type type) =>
        Enum.GetNames(type)
            .Select(name =>
                Snake(name).Replace('_', type.Name.EndsWith("Provider", StringComparison.Ordinal) ? '-' : '_')
            );

    public static string Snake(string name) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(name).Replace("m3_s", "m3s").Replace("gr4_h", "gr4h");

    public static string Snake<T>(this T value)
        where T : struct, Enum => Words<T>.Of[value];

    /// <summary>As providers are named.</summary>
    public static string Dashed<T>(this T value)
        where T : struct, Enum => value.Snake().Replace('_', '-');

    /// <summary>A time that names no offset is in <paramref name="zone"/>.</summary>
    public static DateTimeOffset In(this Timestamp stamp, DateTimeZone zone)
    {
        var local = stamp.Local(DateOrder.DayFirst).GetValueOrDefault();
        return stamp.Offset is { } offset
            ? local.WithOffset(offset).ToDateTimeOffset()
            : zone.AtLeniently(local).ToDateTimeOffset();
    }

    /// <summary>The known word that is nearest to a mistyped one.</summary>
    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(other =>
            other.StartsWith(word + "_", StringComparison.OrdinalIgnoreCase)
                ? 0
                : EditDistance(word.ToLowerInvariant(), other)
        ) ?? "";

    private static Timestamp? Time(string text) =>
        Timestamp.Parse(text) is { Unordered: false } stamp && stamp.Local(DateOrder.DayFirst) is not null
            ? stamp
            : null;

    private static object? Choice(Type type, string text)
    {
        static string Letters(string word) => word.Replace("_", "").Replace("-", "").ToLowerInvariant();
        // A quantity may be named as its column is.
        bool Fits(object value) =>
            Letters($"{value}") == Letters(text) || (value is Quantity quantity && quantity.ColumnName() == text);
        return Enum.GetValues(type).Cast<object>().FirstOrDefault(Fits);
    }

    private static TimeSpan? Duration(string text) =>
        DurationText().Match(text) is { Success: true } match
        && double.Parse(match.Groups[1].Value) is > 0 and var count
            ? TimeSpan.FromSeconds(
                count
                    * match.Groups[2].Value[0] switch
                    {
                        's' => 1,
                        'm' => 60,
                        'h' => 3600,
                        _ => 86400,
                    }
            )
            : null;

    private static DateTimeZone? Zone(string text) =>
        OffsetText().Match(text) is { Success: true } match
        && Timestamp.Parse($"2000-01-01T00:00{match.Groups[1].Value}")?.Offset is { } offset
            ? DateTimeZone.ForOffset(offset)
        : DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase))
            is { } id
            ? DateTimeZoneProviders.Tzdb[id]
        : null;

    private static int EditDistance(string a, string b)
    {
        var costs = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = costs[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (costs[j], diagonal) = (
                    Math.Min(Math.Min(costs[j], costs[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)),
                    costs[j]
                );
            }
        }
        return costs[^1];
    }

    private static class Words<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of = Enum.GetValues<T>()
            .ToDictionary(value => value, value => Snake(value.ToString()));
    }

    [GeneratedRegex(@"^([0-9]{1,5}(?:\.[0-9]+)?) ?(s|sec|m|min|h|hours?|d|days?)$")]
    private static partial Regex DurationText();

    [GeneratedRegex("^(?:UTC|GMT)?([+-][0-9:]+)$")]
    private static partial Regex OffsetText();
}
