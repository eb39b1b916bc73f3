using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Weather;

/// <summary>Fetches a basin's weather from Open-Meteo's forecast, ensemble and archive services.</summary>
internal sealed class OpenMeteoClient(
    HttpFetcher http,
    Uri? baseUrl,
    string? apiKey,
    Footprint footprint,
    OpenMeteoQuota quota
)
{
    /// <summary>With our two variables, this many days of one point and model count as one call.</summary>
    private const double DaysPerCall = 70;

    private const string RunNotHeld = "model run is not available";

    private readonly OpenMeteoPoints _points = OpenMeteoPoints.Of(footprint);

    public Task<List<WeatherField>> FetchForecast(
        OpenMeteoRequest request,
        IReadOnlyList<string> models,
        int pastDays,
        int days,
        CancellationToken cancellation
    )
    {
        var url = BuildUrl(subdomain: "api", service: "forecast", $"past_days={pastDays}&forecast_days={days}", models);
        return Fetch(request, url, models, cancellation);
    }

    public Task<List<WeatherField>> FetchEnsemble(
        OpenMeteoRequest request,
        string model,
        int days,
        CancellationToken cancellation
    )
    {
        var url = BuildUrl(
            subdomain: "ensemble-api",
            service: "ensemble",
            $"past_days=1&forecast_days={days}",
            [model]
        );
        return Fetch(request, url, [model], cancellation);
    }

    /// <summary>Fetches the whole days that hold the stamps of a period, the stamp at its end included.</summary>
    public Task<List<WeatherField>> FetchArchive(
        OpenMeteoRequest request,
        IReadOnlyList<string> models,
        HourRange period,
        CancellationToken cancellation
    )
    {
        var first = period.Start.Start.UtcDateTime;
        var last = period.End.Start.UtcDateTime;
        var query = $"start_date={first:yyyy-MM-dd}&end_date={last:yyyy-MM-dd}";
        var url = BuildUrl(subdomain: "archive-api", service: "archive", query, models);
        var callsPerPoint = Math.Max(1, Math.Max(1, models.Count) * (last - first).TotalDays / DaysPerCall);
        var calls = _points.Positions.Length * callsPerPoint;
        return Fetch(request with { ArchiveCalls = calls }, url, models, cancellation);
    }

    /// <summary>Fetches one past run, as it was then. Returns no fields if the provider does not hold it.</summary>
    public async Task<List<WeatherField>> FetchRun(
        OpenMeteoRequest request,
        IReadOnlyList<string> models,
        Hour start,
        int days,
        CancellationToken cancellation
    )
    {
        var query = $"run={start.Start.UtcDateTime:yyyy-MM-dd'T'HH:mm}&forecast_days={days}";
        var url = BuildUrl(subdomain: "single-runs-api", service: "forecast", query, models);
        try
        {
            return await Fetch(request with { ArchiveCalls = _points.Positions.Length }, url, models, cancellation);
        }
        catch (InputException error)
            when (error is NotPublishedException || error.Message.Contains(RunNotHeld, StringComparison.Ordinal))
        {
            return [];
        }
    }

    private Task<List<WeatherField>> Fetch(
        OpenMeteoRequest request,
        Uri url,
        IReadOnlyList<string> models,
        CancellationToken cancellation
    ) =>
        quota.Send(
            request,
            () => http.Get(url, (source, reply) => ReadReply(source, reply, models), cancellation),
            cancellation
        );

    private Uri BuildUrl(string subdomain, string service, string query, IReadOnlyList<string> models)
    {
        var hostPrefix = apiKey is null ? "" : "customer-";
        var root = baseUrl ?? new Uri($"https://{hostPrefix}{subdomain}.open-meteo.com");
        var latitudes = string.Join(',', _points.Positions.Select(point => $"{point.Lat:0.####}"));
        var longitudes = string.Join(
            ',',
            _points.Positions.Select(point => $"{Math.IEEERemainder(point.Lon, 360):0.####}")
        );
        var keyParameter = apiKey is null ? "" : $"&apikey={Uri.EscapeDataString(apiKey)}";
        var modelParameter =
            models.Count == 0 ? "" : $"&models={string.Join(',', models.Select(Uri.EscapeDataString))}";

        // Given a height, Open-Meteo prefers a cell of that height nearby, and moves its temperature there.
        var heightParameter = _points.HeightsM is { } heightsM
            ? $"&elevation={string.Join(',', heightsM.Select(heightM => (int)Math.Round(heightM)))}"
            : "";
        return root.AppendPath(
            $"v1/{service}?latitude={latitudes}&longitude={longitudes}{heightParameter}"
                + $"&hourly=precipitation,temperature_2m&{query}{modelParameter}{keyParameter}"
        );
    }

    /// <summary>Temperatures hold at the height that the reply states, which need not be the one asked for.</summary>
    private List<WeatherField> ReadReply(string source, byte[] reply, IReadOnlyList<string> models)
    {
        var fields = OpenMeteoReply.Parse(source, reply, footprint, _points.Positions, models);
        var weather = Orography.CorrectTemperatures(fields, footprint.UnitHeightsM);
        return weather.ConvertAll(field => field.EnsurePlausible(source));
    }
}
