using System.Collections.Concurrent;
using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Open-Meteo's forecast, ensemble and archive services, and their saved replies.</summary>
internal sealed class OpenMeteo(Fetcher http, Uri? baseUrl, string? apiKey, Footprint footprint)
{
    /// <summary>Each point counts against the quota.</summary>
    private const int MostPoints = 12;

    private const double FarthestKm = 60;

    /// <summary>The free service refuses an address that asks several things at once.</summary>
    private static readonly ConcurrentDictionary<string, SemaphoreSlim> Turns = new();

    private readonly GeoPoint[] _points = Points(footprint);

    public Task<List<WeatherField>> Forecast(string? model, int pastDays, int days, CancellationToken cancellation) =>
        Get(
            "api",
            "forecast",
            $"past_days={pastDays}&forecast_days={days}{(model is null ? "" : $"&models={Uri.EscapeDataString(model)}")}",
            cancellation
        );

    public Task<List<WeatherField>> Ensemble(string model, int days, CancellationToken cancellation) =>
        Get(
            "ensemble-api",
            "ensemble",
            $"models={Uri.EscapeDataString(model)}&past_days=1&forecast_days={days}",
            cancellation
        );

    public Task<List<WeatherField>> Archive(
        DateTimeOffset first,
        DateTimeOffset last,
        CancellationToken cancellation
    ) =>
        Get(
            "archive-api",
            "archive",
            $"start_date={first.UtcDateTime:yyyy-MM-dd}&end_date={last.UtcDateTime:yyyy-MM-dd}",
            cancellation
        );

    /// <summary>Each unit takes the nearest of the reply's points.</summary>
    /// <param name="source">The file or address, for messages.</param>
    /// <param name="reply">The JSON.</param>
    /// <param name="footprint">The basin.</param>
    /// <param name="asked">The points that were asked for; null for a saved reply, which must then lie near the basin.</param>
    public static List<WeatherField> Parse(
        string source,
        byte[] reply,
        Footprint footprint,
        GeoPoint[]? asked = null
    ) => Json.Read(source, reply, root =>
        {
            var places = root.Items().ToList();
            if (
                places.Count == 0
                || places.Exists(place => !place.At("hourly").Has("time"))
                || (asked is not null && asked.Length != places.Count)
            )
            {
                throw new InputException(
                    $"{source}: this is not an Open-Meteo reply with hourly values for each point."
                );
            }
            var points = asked
                ?? [.. places.Select(place => new GeoPoint(place.Number("latitude"), place.Number("longitude")))];
            var weights = footprint.On(source, string.Join(';', points), samples =>
                Array.ConvertAll(samples, sample =>
                    points.Index().MinBy(point => sample.DistanceKm(point.Item)) is var (i, nearest)
                    && (asked is not null || sample.DistanceKm(nearest) < FarthestKm)
                        ? (i, 0)
                        : ((int, int)?)null
                )
            );
            float[] Reduce(IEnumerable<double> values, Func<double, double> convert) =>
                weights.Reduce<double>([.. values.Skip(weights.Window.Column)], 1, 0, convert);

            var stamps = Stamps(source, places[0]);
            List<WeatherField> fields =
            [
                new(
                    Quantity.Level,
                    default,
                    default,
                    Reduce(places.Select(place => place.Number("elevation")), m => m)
                ),
            ];
            foreach (var key in places[0].At("hourly").EnumerateObject().Select(series => series.Name))
            {
                var (name, member) =
                    key.Split("_member") is [var bare, var digits] && int.TryParse(digits, out var number)
                        ? (bare, number)
                        : (key, 0);
                if (name is not ("precipitation" or "temperature_2m"))
                {
                    continue;
                }
                var variable = name == "precipitation" ? Quantity.Precipitation : Quantity.Temperature;
                var unit = Units.Find(
                    variable,
                    places[0].At("hourly_units").Text(key) ?? places[0].At("hourly_units").Text(name) ?? ""
                ) ?? throw new InputException($"{source}: the unit of {key} is missing or unknown.");
                var columns = places.ConvertAll(place =>
                    place.At("hourly").At(key).Items().Select(Json.Number).ToArray()
                );
                if (columns.Exists(column => column.Length != stamps.Count))
                {
                    throw new InputException($"{source}: {key} does not have one value for each time.");
                }
                // Precipitation is the sum of the hour before its stamp.
                var convert = AreaWeights.Converter(variable, unit, null, TimeSpan.FromHours(1));
                fields.AddRange(
                    stamps.Select(
                        (stamp, i) =>
                            new WeatherField(
                                variable,
                                variable == Quantity.Precipitation ? stamp.AddHours(-1) : stamp,
                                stamp,
                                Reduce(columns.Select(column => column[i]), convert)
                            )
                            {
                                Member = member,
                            }
                    )
                );
            }
            return fields.Count > 1
                ? fields
                : throw new InputException($"{source}: the reply has no hours of precipitation or temperature_2m.");
        });

    /// <summary>One offset holds for the whole reply, whatever the zone's clocks do.</summary>
    private static List<DateTimeOffset> Stamps(string source, JsonElement place)
    {
        var offsetS = place.Number("utc_offset_seconds") is >= -64_800 and <= 64_800 and var stated ? stated : 0;
        return
        [
            .. place
                .At("hourly")
                .At("time")
                .Items()
                .Select(time =>
                    Stamp.Parse(time.Text() ?? "", numbersToo: true) is { } stamp
                    && stamp.Local(DateOrder.DayFirst) is { } local
                        ? local.InUtc().ToDateTimeOffset().AddSeconds(-(stamp.Offset?.Seconds ?? offsetS))
                        : throw new InputException($"{source}: '{Sheet.Excerpt($"{time}")}' is not a time.")
                ),
        ];
    }

    /// <summary>The middles of groups of units, on the finest mesh that needs few enough.</summary>
    private static GeoPoint[] Points(Footprint footprint)
    {
        var centres = footprint.UnitCentres();
        for (var meshDeg = 0.05; ; meshDeg *= 1.5)
        {
            var groups = centres
                .GroupBy(centre => (Math.Floor(centre.Lat / meshDeg), Math.Floor(centre.Lon / meshDeg)))
                .ToList();
            if (groups.Count <= MostPoints)
            {
                return
                [
                    .. groups.Select(group => new GeoPoint(
                        group.Average(centre => centre.Lat),
                        group.Average(centre => centre.Lon)
                    )),
                ];
            }
        }
    }

    private async Task<List<WeatherField>> Get(
        string host,
        string service,
        string query,
        CancellationToken cancellation
    )
    {
        var root = baseUrl ?? new($"https://{(apiKey is null ? "" : "customer-")}{host}.open-meteo.com");
        var where =
            $"latitude={string.Join(',', _points.Select(p => $"{p.Lat:0.####}"))}&longitude={string.Join(',', _points.Select(p => $"{p.Lon:0.####}"))}";
        var url = root.Below(
            $"v1/{service}?{where}&hourly=precipitation,temperature_2m&{query}{(apiKey is null ? "" : $"&apikey={Uri.EscapeDataString(apiKey)}")}"
        );
        var turn = Turns.GetOrAdd($"{baseUrl}{apiKey}", _ => new(apiKey is null ? 1 : int.MaxValue));
        await turn.WaitAsync(cancellation);
        try
        {
            return await http.Get(
                url,
                (source, reply) =>
                    Ground
                        .Adjust(Parse(source, reply, footprint, _points), null, footprint.UnitHeightsM)
                        .ConvertAll(field => field.Checked(source)),
                cancellation
            );
        }
        finally
        {
            turn.Release();
        }
    }
}
