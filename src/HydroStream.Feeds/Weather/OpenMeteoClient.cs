using System.Collections.Concurrent;
using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Weather;

/// <summary>Fetches a basin's weather from Open-Meteo's forecast, ensemble and archive services.</summary>
internal sealed class OpenMeteoClient(HttpFetcher http, Uri? baseUrl, string? apiKey, Footprint footprint)
{
    /// <summary>Each point of a request counts against the quota.</summary>
    private const int MaxPoints = 12;

    private const double FinestMeshDeg = 0.05;
    private const double MeshGrowth = 1.5;

    /// <summary>The free service refuses a client that makes several requests at once, so ours take turns.</summary>
    private static readonly ConcurrentDictionary<string, SemaphoreSlim> Throttles = new();

    private readonly GeoPoint[] _points = ChoosePoints(footprint);

    public Task<List<WeatherField>> FetchForecast(string? model, int pastDays, int days, CancellationToken cancellation)
    {
        var modelParameter = model is null ? "" : $"&models={Uri.EscapeDataString(model)}";
        var query = $"past_days={pastDays}&forecast_days={days}{modelParameter}";
        return Fetch(subdomain: "api", service: "forecast", query, cancellation);
    }

    public Task<List<WeatherField>> FetchEnsemble(string model, int days, CancellationToken cancellation)
    {
        var query = $"models={Uri.EscapeDataString(model)}&past_days=1&forecast_days={days}";
        return Fetch(subdomain: "ensemble-api", service: "ensemble", query, cancellation);
    }

    public Task<List<WeatherField>> FetchArchive(
        DateTimeOffset first,
        DateTimeOffset last,
        CancellationToken cancellation
    )
    {
        var query = $"start_date={first.UtcDateTime:yyyy-MM-dd}&end_date={last.UtcDateTime:yyyy-MM-dd}";
        return Fetch(subdomain: "archive-api", service: "archive", query, cancellation);
    }

    /// <summary>Groups the units on the finest mesh that gives few enough groups, and takes their middles.</summary>
    private static GeoPoint[] ChoosePoints(Footprint footprint)
    {
        var centres = footprint.UnitCentres();
        var meshDeg = FinestMeshDeg;
        while (true)
        {
            var groups = centres
                .GroupBy(centre => (Math.Floor(centre.Lat / meshDeg), Math.Floor(centre.Lon / meshDeg)))
                .ToList();
            if (groups.Count <= MaxPoints)
            {
                return [.. groups.Select(Middle)];
            }
            meshDeg *= MeshGrowth;
        }
    }

    private static GeoPoint Middle(IEnumerable<GeoPoint> points) =>
        new(points.Average(point => point.Lat), points.Average(point => point.Lon));

    private async Task<List<WeatherField>> Fetch(
        string subdomain,
        string service,
        string query,
        CancellationToken cancellation
    )
    {
        var url = BuildUrl(subdomain, service, query);
        var maxRequests = apiKey is null ? 1 : int.MaxValue;
        var throttle = Throttles.GetOrAdd($"{baseUrl}{apiKey}", _ => new SemaphoreSlim(maxRequests));
        await throttle.WaitAsync(cancellation);
        try
        {
            return await http.Get(url, ReadReply, cancellation);
        }
        finally
        {
            throttle.Release();
        }
    }

    private Uri BuildUrl(string subdomain, string service, string query)
    {
        var hostPrefix = apiKey is null ? "" : "customer-";
        var root = baseUrl ?? new Uri($"https://{hostPrefix}{subdomain}.open-meteo.com");
        var latitudes = string.Join(',', _points.Select(point => $"{point.Lat:0.####}"));
        var longitudes = string.Join(',', _points.Select(point => $"{point.Lon:0.####}"));
        var keyParameter = apiKey is null ? "" : $"&apikey={Uri.EscapeDataString(apiKey)}";
        return root.AppendPath(
            $"v1/{service}?latitude={latitudes}&longitude={longitudes}"
                + $"&hourly=precipitation,temperature_2m&{query}{keyParameter}"
        );
    }

    private List<WeatherField> ReadReply(string source, byte[] reply)
    {
        var fields = OpenMeteoReply.Parse(source, reply, footprint, _points);
        var weather = Orography.CorrectTemperatures(fields, footprint.UnitHeightsM);
        return weather.ConvertAll(field => field.EnsurePlausible(source));
    }
}
