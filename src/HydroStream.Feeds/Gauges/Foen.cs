using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>The GraphQL service of Switzerland's Federal Office for the Environment, FOEN or BAFU.</summary>
internal sealed class Foen(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(http, root ?? new Uri("https://data.bafu.admin.ch"), station, request)
{
    private const string HourlyTable = "data_1hour_mean";
    private const string DailyTable = "data_1day_mean";

    /// <summary>A reading in a lower state of release, or in none, has not been checked.</summary>
    private const int CheckedState = 2;

    /// <summary>The service's days are those of UTC+01, so each has 24 hours.</summary>
    private static readonly Dictionary<string, TimeSpan> LengthByTable = new()
    {
        ["data_10min_mean"] = TimeSpan.FromMinutes(10),
        [HourlyTable] = TimeSpan.FromHours(1),
        [DailyTable] = TimeSpan.FromDays(1),
    };

    /// <summary>The service refuses over 10,000 rows, and a station can have two series.</summary>
    protected override TimeSpan MaxQuerySpan => TimeSpan.FromDays(IsDaily ? 4000 : 180);

    public static IEnumerable<AgencyValue> Parse(string source, JsonElement root)
    {
        var tables = root.Property("data").Property("water").Property("observations");
        var (table, length) = LengthByTable.FirstOrDefault(entry => tables.Has(entry.Key));
        if (table is null)
        {
            throw new InputException($"{source}: it holds none of FOEN's tables of means, such as {HourlyTable}.");
        }

        return tables
            .Property(table)
            .Items()
            .Select(row => new AgencyValue(
                Station: row.Property("station").Text("no") ?? "",
                Time: row.Text("timestamp"),
                Daily: false,
                Value: row.Number("value"),
                Unit: row.Text("unitSymbol")
                    ?? throw new InputException($"{source}: a row has no unitSymbol, and may be in m3/s or l/s."),
                Quality: row.Number("releaseState") >= CheckedState ? Quality.Good : Quality.Provisional
            )
            {
                Length = length,
                SeriesId = row.Text("tsName"),
            });
    }

    protected override ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    ) => ValueTask.FromResult(Root.AppendPath("api"));

    protected override string JsonQuery(DateTimeOffset from, DateTimeOffset to)
    {
        // A string in GraphQL is escaped as in JSON.
        var filter =
            $"station:{{no:{{_eq:{JsonSerializer.Serialize(Station)}}}}},parameterName:{{_eq:\"Q\"}},"
            + $"timestamp:{{_gte:\"{from.ToIso()}\",_lt:\"{to.ToIso()}\"}}";
        var rows = $"{(IsDaily ? DailyTable : HourlyTable)}(where:{{{filter}}})";
        const string Fields = "{timestamp value unitSymbol releaseState tsName}";
        return JsonSerializer.Serialize(new { query = "{water{observations{" + rows + Fields + "}}}" });
    }
}
