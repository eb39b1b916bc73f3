using System.Text.RegularExpressions;
using HydroStream.Feeds.Gdal;
using NodaTime;

namespace HydroStream.Feeds.Weather;

/// <summary>Times under the CF conventions: numbers with a unit such as "hours since 1900-01-01".</summary>
internal static partial class CfTime
{
    public static bool IsTime(NetCdfVariable variable) =>
        variable.Unit.Contains(" since ", StringComparison.OrdinalIgnoreCase);

    /// <param name="path">The file, for messages.</param>
    /// <param name="axis">The variable that gives the unit and the calendar.</param>
    /// <param name="values">Its own values, or its bounds.</param>
    /// <param name="zone">For an origin that names no offset; UTC when null.</param>
    public static DateTimeOffset[] Decode(string path, NetCdfVariable axis, double[] values, DateTimeZone? zone = null)
    {
        if (
            axis.Attribute("calendar").ToLowerInvariant()
            is not ("" or "standard" or "gregorian" or "proleptic_gregorian")
                and var calendar
        )
        {
            throw new InputException(
                $"{path}: the calendar '{calendar}' is not the real one. Convert it, for instance with `cdo setcalendar,standard`."
            );
        }
        var match = Since().Match(axis.Unit);
        double Part(string name) => match.Groups[name].Success ? double.Parse(match.Groups[name].ValueSpan) : 0;
        if (!match.Success || !DateTime.TryParse($"{Part("y"):0000}-{Part("mo"):00}-{Part("d"):00}", out var day))
        {
            throw new InputException(
                $"{path}: the time unit '{axis.Unit}' is not of the form 'hours since 1970-01-01'."
            );
        }
        var unitS = match.Groups["unit"].Value.ToLowerInvariant() switch
        {
            ['d', ..] => 86400,
            ['h', ..] => 3600,
            "milli" => 1e-3,
            "micro" => 1e-6,
            "nano" => 1e-9,
            ['m', ..] => 60,
            _ => 1.0,
        };
        // The standard calendar is Julian before 1582, and its year 1 began two days before the Gregorian one.
        var julianS = day.Year == 1 && axis.Attribute("calendar") != "proleptic_gregorian" ? -2 * 86400 : 0;
        var offsetS = Math.CopySign(Math.Abs(Part("oh")) * 3600 + Part("om") * 60, Part("oh"));
        var originS =
            (day - DateTime.UnixEpoch).TotalSeconds
            + Part("h") * 3600
            + Part("mi") * 60
            + Part("s")
            + julianS
            - offsetS;
        return Array.ConvertAll(values, value =>
        {
            var time = Math.Round(originS + value * unitS) is > -5.3e9 and < 7.2e9 and var unixS
                ? DateTime.UnixEpoch.AddSeconds(unixS)
                : throw new InputException(
                    $"{path}: {axis.Name} holds an impossible time; the file is damaged or still being written."
                );
            return (match.Groups["oh"].Success ? DateTimeZone.Utc : zone ?? DateTimeZone.Utc)
                .AtLeniently(LocalDateTime.FromDateTime(time))
                .ToDateTimeOffset();
        });
    }

    [GeneratedRegex(
        @"^(?<unit>milli|micro|nano|day|h|min|sec)[a-z]* since (?<y>[0-9]{1,4})-(?<mo>[0-9]{1,2})-(?<d>[0-9]{1,2})"
            + @"(?:[T ]+(?<h>[0-9]{1,2})(?::(?<mi>[0-9]{1,2})(?::(?<s>[0-9]{1,2}(?:\.[0-9]*)?))?)?)?\s*(?:Z|UTC|GMT|(?<oh>[+-][0-9]{1,2}):?(?<om>[0-9]{2})?)?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Since();
}
