using System.Text.Json;

namespace HydroStream.Tests.Support;

/// <summary>
/// Open-Meteo's three services. The archive rains 0.25 mm an hour and lags five days; forecasts rain 0.5 mm.
/// </summary>
internal sealed class OpenMeteoServer(Func<DateTimeOffset> now)
{
    public double ForecastMm { get; set; } = 0.5;

    public double ArchiveMm { get; set; } = 0.25;

    /// <summary>Which stamps of a reply have null for their rain.</summary>
    public Func<Asked, DateTime, bool> LacksRain { get; set; } = (_, _) => false;

    /// <summary>Whether a reply is for the heights in `elevation=`. Otherwise it is for the ground.</summary>
    public bool HonoursElevation { get; set; }

    /// <summary>The ground's height at a point. It has 10 °C at 1,000 m, and 0.65 K less each 100 m up.</summary>
    public Func<GeoPoint, double> GroundM { get; set; } = _ => 1000;

    public byte[]? Answer(Asked asked)
    {
        var (today, archive) = (now().UtcDateTime.Date, asked.Path == "/v1/archive");
        var (first, end) = archive
            ? (DateTime.Parse(asked["start_date"]), DateTime.Parse(asked["end_date"]).AddDays(1))
            : (today.AddDays(-int.Parse(asked["past_days"])), today.AddDays(int.Parse(asked["forecast_days"])));
        var times = Enumerable.Range(0, (int)(end - first).TotalHours).Select(hour => first.AddHours(hour)).ToList();
        var hourly = new Dictionary<string, object> { ["time"] = times.ConvertAll(time => $"{time:yyyy-MM-ddTHH:mm}") };
        var units = new Dictionary<string, string>();
        for (var member = 0; member < (asked.Path == "/v1/ensemble" && asked["models"].Length > 0 ? 5 : 1); member++)
        {
            var suffix = member == 0 ? "" : $"_member{member:00}";
            hourly[$"precipitation{suffix}"] = times.ConvertAll(time =>
                LacksRain(asked, time) ? null
                : !archive ? ForecastMm + member
                : time < today.AddDays(-5) ? ArchiveMm
                : (double?)null
            );
            (units[$"precipitation{suffix}"], units[$"temperature_2m{suffix}"]) = ("mm", "°F");
        }
        object Place(GeoPoint point, int index)
        {
            var isGiven = HonoursElevation && asked["elevation"].Length > 0;
            var heightM = isGiven ? double.Parse(asked["elevation"].Split(',')[index]) : GroundM(point);
            var fahrenheit = times.ConvertAll(_ => 50 - 1.8 * 0.0065 * (heightM - 1000));
            var temperatures = units
                .Keys.Where(key => key.StartsWith("temperature", StringComparison.Ordinal))
                .Select(key => KeyValuePair.Create<string, object>(key, fahrenheit));
            return new
            {
                latitude = point.Lat,
                longitude = point.Lon,
                elevation = heightM,
                utc_offset_seconds = 0,
                hourly_units = units,
                hourly = hourly.Concat(temperatures).ToDictionary(),
            };
        }
        var places = asked["latitude"]
            .Split(',')
            .Zip(asked["longitude"].Split(','), (lat, lon) => new GeoPoint(double.Parse(lat), double.Parse(lon)))
            .Select(Place)
            .ToList();
        return JsonSerializer.SerializeToUtf8Bytes<object>(places is [var only] ? only : places);
    }
}
