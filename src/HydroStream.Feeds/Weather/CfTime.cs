using System.Text.RegularExpressions;
using HydroStream.Feeds.Gdal;
using NodaTime;

namespace HydroStream.Feeds.Weather;

/// <summary>Decodes times under the CF conventions: numbers with a unit such as "hours since 1900-01-01".</summary>
internal static partial class CfTime
{
    // A time before about 1800 or after about 2200 is taken as a sign of damage.
    private const double EarliestUnixSeconds = -5.3e9;
    private const double LatestUnixSeconds = 7.2e9;

    public static bool IsTime(NetCdfVariable variable) =>
        variable.Unit.Contains(" since ", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a variable gives the start of a forecast run, rather than the times of its values.</summary>
    public static bool IsReferenceTime(NetCdfVariable variable)
    {
        if (!IsTime(variable))
        {
            return false;
        }
        return variable.Name is "forecast_reference_time" or "reftime"
            || variable.Attribute("standard_name") == "forecast_reference_time";
    }

    /// <param name="path">The file, for messages.</param>
    /// <param name="axis">The variable that gives the unit and the calendar.</param>
    /// <param name="values">Its own values, or its bounds.</param>
    /// <param name="zone">The zone of an origin that names no offset; UTC when null.</param>
    public static DateTimeOffset[] Decode(string path, NetCdfVariable axis, double[] values, DateTimeZone? zone = null)
    {
        CheckCalendar(path, axis);
        var unit = TimeUnit().Match(axis.Unit);
        var originSeconds = OriginUnixSeconds(path, axis, unit);
        var secondsPerUnit = SecondsPer(unit.Groups["unit"].Value);
        var statesOffset = unit.Groups["offsetHours"].Success;
        var clockZone = statesOffset || zone is null ? DateTimeZone.Utc : zone;

        var times = new DateTimeOffset[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var unixSeconds = Math.Round(originSeconds + values[i] * secondsPerUnit);
            if (unixSeconds is not (> EarliestUnixSeconds and < LatestUnixSeconds))
            {
                throw new InputException(
                    $"{path}: {axis.Name} holds an impossible time; the file is damaged or still being written."
                );
            }
            var clockTime = LocalDateTime.FromDateTime(DateTime.UnixEpoch.AddSeconds(unixSeconds));
            times[i] = clockZone.AtLeniently(clockTime).ToDateTimeOffset();
        }
        return times;
    }

    private static void CheckCalendar(string path, NetCdfVariable axis)
    {
        var calendar = axis.Attribute("calendar").ToLowerInvariant();
        if (calendar is not ("" or "standard" or "gregorian" or "proleptic_gregorian"))
        {
            throw new InputException(
                $"{path}: the calendar '{calendar}' is not the real one. "
                    + "Convert it, for instance with `cdo setcalendar,standard`."
            );
        }
    }

    private static double OriginUnixSeconds(string path, NetCdfVariable axis, Match unit)
    {
        var dateText = $"{Part("year"):0000}-{Part("month"):00}-{Part("day"):00}";
        if (!unit.Success || !DateTime.TryParse(dateText, out var date))
        {
            throw new InputException(
                $"{path}: the time unit '{axis.Unit}' is not of the form 'hours since 1970-01-01'."
            );
        }

        // The standard calendar is Julian before 1582, and its year 1 began two days before the Gregorian one.
        var isJulianYearOne = date.Year == 1 && axis.Attribute("calendar") != "proleptic_gregorian";
        var julianShiftSeconds = isJulianYearOne ? -2 * TimeSpan.SecondsPerDay : 0;
        var offsetHours = Part("offsetHours");
        var unsignedOffsetSeconds =
            Math.Abs(offsetHours) * Hour.Seconds + Part("offsetMinutes") * TimeSpan.SecondsPerMinute;
        return (date - DateTime.UnixEpoch).TotalSeconds
            + Part("hour") * Hour.Seconds
            + Part("minute") * TimeSpan.SecondsPerMinute
            + Part("second")
            + julianShiftSeconds
            - Math.CopySign(unsignedOffsetSeconds, offsetHours);

        double Part(string name) => unit.Groups[name].Success ? double.Parse(unit.Groups[name].ValueSpan) : 0;
    }

    private static double SecondsPer(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "day" => TimeSpan.SecondsPerDay,
            "h" => Hour.Seconds,
            "min" => TimeSpan.SecondsPerMinute,
            "milli" => 1e-3,
            "micro" => 1e-6,
            "nano" => 1e-9,
            _ => 1.0,
        };

    [GeneratedRegex(
        @"^(?<unit>milli|micro|nano|day|h|min|sec)[a-z]* since "
            + @"(?<year>[0-9]{1,4})-(?<month>[0-9]{1,2})-(?<day>[0-9]{1,2})"
            + @"(?:[T ]+(?<hour>[0-9]{1,2})(?::(?<minute>[0-9]{1,2})(?::(?<second>[0-9]{1,2}(?:\.[0-9]*)?))?)?)?"
            + @"\s*(?:Z|UTC|GMT|(?<offsetHours>[+-][0-9]{1,2}):?(?<offsetMinutes>[0-9]{2})?)?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeUnit();
}
