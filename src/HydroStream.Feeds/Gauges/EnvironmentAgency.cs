using System.Text.Json;
using System.Web;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>
/// England's Environment Agency. A station is a flood-monitoring reference or measure, for the last four weeks, or a
/// hydrology GUID or measure, for the archive.
/// </summary>
internal sealed class EnvironmentAgency(Fetcher http, Uri? root, string station, TableRequest request)
    : Agency(http, root ?? new("https://environment.data.gov.uk"), station, request)
{
    private const int PageRows = 10_000;

    private string? _measure;

    /// <summary>Many stations send their readings once a day.</summary>
    public override TimeSpan UsualLag => TimeSpan.FromHours(Daily ? 96 : 36);

    public static IEnumerable<AgencyValue> Parse(string source, JsonElement root, Quantity quantity)
    {
        var items = root.At("items").Items().ToList();
        var readings = items.Exists(item => item.Has("measures"))
            ? Measures(source, root, quantity).ConvertAll(measure => measure.At("latestReading"))
            : items;
        return GaugeFile
            .Only(
                source,
                quantity,
                readings.Where(row => row.ValueKind == JsonValueKind.Object),
                row => MeasureOf(row).Contains($"-{quantity.Word()}-") || MeasureOf(row) == "",
                MeasureOf
            )
            .Select(row =>
            {
                var measure = MeasureOf(row);
                var unit =
                    measure.EndsWith("Ml_d", StringComparison.Ordinal) ? "Ml/d"
                    : quantity == Quantity.Flow ? "m3/s"
                    : "m";
                // Two values for one time come as an array, and neither can be trusted.
                var doubled = row.At("value").Items().Select(Json.Number).Distinct().Count() > 1;
                return new AgencyValue(
                    measure.Split($"-{quantity.Word()}-")[0],
                    row.Text("dateTime") ?? row.Text("date"),
                    measure.Contains("-86400-"),
                    row.First("value").Number(),
                    unit,
                    Qualities.Of(
                        doubled || row.Text("completeness") == "Incomplete" ? "suspect" : "",
                        row.Text("quality") ?? "provisional"
                    )
                );
            });
    }

    protected override async ValueTask<Uri?> Query(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        _measure ??=
            Station.Contains("-flow-") || Station.Contains("-level-") ? Station
            : Guid.TryParse(Station, out _)
                ? $"{Station}-{Quantity.Word()}-{(Daily ? "m-86400" : "i-900")}-{(Quantity == Quantity.Flow ? "m3s" : "m")}-qualified"
            : await FindMeasure(cancellation);
        return Root.Below(
            _measure.EndsWith("-qualified", StringComparison.Ordinal)
                ? $"hydrology/id/measures/{_measure}/readings?mineq-date={from.UtcDateTime:yyyy-MM-dd}&maxeq-date={to.UtcDateTime:yyyy-MM-dd}&_limit={PageRows}"
                : $"flood-monitoring/id/measures/{_measure}/readings?since={from.ToIso()}&_sorted&_limit={PageRows}"
        );
    }

    /// <summary>A page is full when it has as many rows as the limit that the server applied, which may be below ours.</summary>
    protected override string? NextQuery(JsonElement reply, Uri url)
    {
        var (rows, query) = (reply.At("items").Items().Count(), HttpUtility.ParseQueryString(url.Query));
        var offset = int.Parse(query["_offset"] ?? "0");
        return rows > 0 && rows >= (reply.At("meta").Number("limit") is > 0 and var limit ? limit : PageRows)
            ? $"{url.Query.Split("&_offset=")[0]}&_offset={offset + rows}"
            : null;
    }

    private static List<JsonElement> Measures(string source, JsonElement root, Quantity quantity) =>
        GaugeFile.Only(
            source,
            quantity,
            root.First("items").At("measures").Items(),
            measure => measure.Text("parameter") == quantity.Word(),
            measure => measure.Text("parameterName")
        );

    private static string MeasureOf(JsonElement row) =>
        (row.Text("measure") ?? row.At("measure").Text("@id") ?? "").Split('/')[^1];

    private async Task<string> FindMeasure(CancellationToken cancellation)
    {
        var (source, station) = await Http.Get(
            Root.Below($"flood-monitoring/id/stations/{Station}"),
            (source, body) => (source, Json.Read(source, body, root => root.Clone())),
            cancellation
        );
        return
            Measures(source, station, Quantity)
                .OrderBy(measure => measure.Text("qualifier") == "Downstream Stage")
                .Select(measure => measure.Text("notation"))
                .FirstOrDefault()
                is { } notation
            ? Uri.EscapeDataString(notation)
            : throw new InputException($"{source}: the station has no measures.");
    }
}
