using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>The U.S. Geological Survey's water data API, and files saved from the service before it.</summary>
internal sealed class Usgs(Fetcher http, Uri? root, string station, TableRequest request)
    : Agency(
        http,
        root ?? new("https://api.waterdata.usgs.gov"),
        station.Contains('-') ? station : $"USGS-{station}",
        request
    )
{
    public const string KeyHeader = "X-Api-Key";

    private const string DailyMean = "00003";

    private static readonly Dictionary<string, string> Offsets = new()
    {
        ["UTC"] = "Z",
        ["GMT"] = "Z",
        ["AST"] = "-04",
        ["EDT"] = "-04",
        ["EST"] = "-05",
        ["CDT"] = "-05",
        ["CST"] = "-06",
        ["MDT"] = "-06",
        ["MST"] = "-07",
        ["PDT"] = "-07",
        ["PST"] = "-08",
        ["AKDT"] = "-08",
        ["AKST"] = "-09",
        ["HST"] = "-10",
        ["SST"] = "-11",
        ["GST"] = "+10",
        ["ChST"] = "+10",
    };

    public static IEnumerable<AgencyValue> ParseFeatures(string source, JsonElement root, Quantity quantity) =>
        GaugeFile
            .Only(
                source,
                quantity,
                root.At("features").Items().Select(feature => feature.At("properties")),
                row =>
                    row.Text("parameter_code") == Code(quantity)
                    && (row.Text("time")?.Length > 10 || row.Text("statistic_id") is null or DailyMean),
                row => $"parameter {row.Text("parameter_code")}"
            )
            .Select(row => new AgencyValue(
                row.Text("monitoring_location_id") ?? "",
                row.Text("time"),
                row.Text("time")?.Length == 10,
                row.Number("value"),
                row.Text("unit_of_measure") ?? UnitOf(quantity),
                Qualities.Of([row.Text("approval_status"), .. row.At("qualifier").Items().Select(Json.Text)])
            ));

    public static IEnumerable<AgencyValue> ParseLegacy(string source, JsonElement root, Quantity quantity)
    {
        static string? Statistic(JsonElement series) =>
            series.At("variable").At("options").First("option").Text("optionCode");

        return from series in GaugeFile.Only(
                source,
                quantity,
                root.At("timeSeries").Items(),
                series =>
                    series.At("variable").First("variableCode").Text("value") == Code(quantity)
                    && Statistic(series) is null or "00000" or "00011" or DailyMean,
                series => series.At("variable").Text("variableDescription")
            )
            from row in series.At("values").Items().SelectMany(method => method.At("value").Items())
            select new AgencyValue(
                series.At("sourceInfo").First("siteCode").Text("value") ?? "",
                row.Text("dateTime"),
                Statistic(series) == DailyMean,
                row.Number("value"),
                series.At("variable").At("unit").Text("unitCode") ?? UnitOf(quantity),
                Qualities.Of([.. row.At("qualifiers").Items().Select(Json.Text)])
            );
    }

    /// <summary>Tab-separated, with a heading and a row of column formats before each site.</summary>
    public static IEnumerable<AgencyValue> ParseRdb(string source, string text, Quantity quantity)
    {
        string[] heading = [];
        var column = 0;
        foreach (
            var (i, cells) in text.Split('\n')
                .Select(line => line.Split('\t'))
                .Index()
                .Where(row => row.Item is [[not '#', ..], ..])
        )
        {
            string Cell(string name) => cells.ElementAtOrDefault(Array.IndexOf(heading, name))?.Trim() ?? "";
            if (cells[0] == "agency_cd")
            {
                heading = cells;
                bool Fits(string name) =>
                    name.EndsWith($"_{Code(quantity)}", StringComparison.Ordinal)
                    || name.EndsWith($"_{Code(quantity)}_{DailyMean}", StringComparison.Ordinal);
                column = Array.IndexOf(heading, GaugeFile.Only(source, quantity, heading, Fits, name => name)[0]);
            }
            else if (heading.Length > 0 && !char.IsAsciiDigit(cells[0][0]))
            {
                var (zone, value) = (Cell("tz_cd"), Cell(heading[column]));
                var offset =
                    zone.Length == 0
                        ? ""
                        : Offsets.GetValueOrDefault(zone)
                            ?? throw new InputException(
                                $"{source}, line {i + 1}: the time zone '{Sheet.Excerpt(zone)}' is unknown."
                            );
                yield return new(
                    Cell("site_no"),
                    Cell("datetime") + offset,
                    Cell("datetime").Length <= 10,
                    double.TryParse(value, out var number) ? number : double.NaN,
                    UnitOf(quantity),
                    Qualities.Of(Cell($"{heading[column]}_cd"), value)
                );
            }
        }
    }

    protected override ValueTask<Uri?> Query(DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation) =>
        new(
            Root.Below(
                $"ogcapi/v1/collections/{(Daily ? "daily" : "continuous")}/items?monitoring_location_id={Station}&parameter_code={Code(Quantity)}"
                    + $"{(Daily ? $"&statistic_id={DailyMean}" : "")}&datetime={from.ToIso()}/{to.ToIso()}&limit=10000&f=json"
            )
        );

    protected override string? NextQuery(JsonElement reply, Uri url) =>
        QueryOf(reply.At("links").Items().FirstOrDefault(link => link.Text("rel") == "next").Text("href"));

    private static string Code(Quantity quantity) => quantity == Quantity.Level ? "00065" : "00060";

    private static string UnitOf(Quantity quantity) => quantity == Quantity.Level ? "ft" : "ft3/s";
}
