using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.RegularExpressions;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using NodaTime;

namespace HydroStream.Configuration;

/// <summary>The result of parsing one value.</summary>
/// <param name="Value">Null if the text is not valid.</param>
/// <param name="Expected">What valid text looks like, for the error message.</param>
internal readonly record struct ParsedScalar(object? Value, string Expected);

/// <summary>Parses single values as users write them, in the configuration and on the command line.</summary>
internal static partial class ScalarParser
{
    public static ParsedScalar Parse(Type type, string text)
    {
        if (type == typeof(string))
        {
            return new ParsedScalar(text, "text");
        }
        if (type == typeof(double))
        {
            return new ParsedScalar(ParseNumber(text), "a number with a decimal point and no unit");
        }
        if (type == typeof(int))
        {
            return new ParsedScalar(int.TryParse(text, out var whole) ? whole : null, "a whole number");
        }
        if (type == typeof(bool))
        {
            return new ParsedScalar(ParseBoolean(text), "true or false");
        }
        if (type == typeof(TimeSpan))
        {
            return new ParsedScalar(ParseDuration(text), "a duration such as 30s, 15min, 6h or 365d");
        }
        if (type == typeof(DateTimeZone))
        {
            return new ParsedScalar(ParseZone(text), "a time zone such as Europe/Paris or UTC+01");
        }
        if (type == typeof(Timestamp))
        {
            return new ParsedScalar(ParseTime(text), "a time such as 2024-05-01 or 2024-05-01T13:00Z");
        }
        if (type == typeof(Uri))
        {
            return new ParsedScalar(ParseHttpUrl(text), "an http or https address");
        }
        if (type.IsEnum)
        {
            return new ParsedScalar(ParseEnum(type, text), $"one of {string.Join(", ", Naming.Choices(type))}");
        }
        throw new NotSupportedException($"{type} is not a single value.");
    }

    public static Uri? ParseHttpUrl(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;

    public static string OutOfRangeMessage(string key, RangeAttribute range, object? value)
    {
        var comparison = range.MinimumIsExclusive ? "above" : "at least";
        return $"`{key}` must be {comparison} {range.Minimum} and at most {range.Maximum}, not {value}.";
    }

    private static double? ParseNumber(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, provider: null, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    private static bool? ParseBoolean(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => null,
        };

    private static Timestamp? ParseTime(string text)
    {
        if (Timestamp.Parse(text) is not { Unordered: false } timestamp)
        {
            return null;
        }
        var isValidDate = timestamp.Local(DateOrder.DayFirst) is not null;
        return isValidDate ? timestamp : null;
    }

    private static object? ParseEnum(Type type, string text)
    {
        foreach (var member in Enum.GetValues(type))
        {
            var matchesName = WithoutCaseOrSeparators($"{member}") == WithoutCaseOrSeparators(text);
            var matchesColumnName = member is Quantity quantity && quantity.ColumnName() == text;
            if (matchesName || matchesColumnName)
            {
                return member;
            }
        }
        return null;
    }

    private static string WithoutCaseOrSeparators(string word) =>
        word.Replace("_", "").Replace("-", "").ToLowerInvariant();

    private static TimeSpan? ParseDuration(string text)
    {
        var match = DurationText().Match(text);
        if (!match.Success)
        {
            return null;
        }
        var count = double.Parse(match.Groups[1].Value);
        var unitSeconds = match.Groups[2].Value[0] switch
        {
            's' => 1,
            'm' => TimeSpan.SecondsPerMinute,
            'h' => TimeSpan.SecondsPerHour,
            _ => TimeSpan.SecondsPerDay,
        };
        return count > 0 ? TimeSpan.FromSeconds(count * unitSeconds) : null;
    }

    private static DateTimeZone? ParseZone(string text)
    {
        // An offset is read as part of an arbitrary time, so that it may be written in the same ways as in a table.
        var match = OffsetText().Match(text);
        if (match.Success && Timestamp.Parse($"2000-01-01T00:00{match.Groups[1].Value}")?.Offset is { } offset)
        {
            return DateTimeZone.ForOffset(offset);
        }
        var zones = DateTimeZoneProviders.Tzdb;
        var zoneId = zones.Ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase));
        return zoneId is null ? null : zones[zoneId];
    }

    [GeneratedRegex(@"^([0-9]{1,5}(?:\.[0-9]+)?) ?(s|sec|m|min|h|hours?|d|days?)$")]
    private static partial Regex DurationText();

    [GeneratedRegex("^(?:UTC|GMT)?([+-][0-9:]+)$")]
    private static partial Regex OffsetText();
}
