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
            hourly[$"temperature_2m{suffix}"] = times.ConvertAll(_ => 50.0);
            (units[$"precipitation{suffix}"], units[$"temperature_2m{suffix}"]) = ("mm", "°F");
        }
        object Place(string lat, string lon) =>
            new
            {
                latitude = double.Parse(lat),
                longitude = double.Parse(lon),
                elevation = 1000,
                utc_offset_seconds = 0,
                hourly_units = units,
                hourly,
            };
        var places = asked["latitude"].Split(',').Zip(asked["longitude"].Split(','), Place).ToList();
        return JsonSerializer.SerializeToUtf8Bytes<object>(places is [var only] ? only : places);
    }
}
