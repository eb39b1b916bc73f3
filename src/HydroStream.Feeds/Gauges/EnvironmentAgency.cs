using System.Globalization;
using System.Text.Json;
using System.Web;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>
/// England's Environment Agency, which calls each series of a station a measure. A flood-monitoring reference or
/// measure gives the last four weeks. A hydrology GUID or measure gives the archive.
/// </summary>
internal sealed class EnvironmentAgency(HttpFetcher http, Uri? root, string station, TableRequest request)
    : AgencyClient(http, root ?? new Uri("https://environment.data.gov.uk"), station, request)
{
    private const int PageRows = 10_000;

    /// <summary>A measure can die at any time, so a station's are compared again after this long.</summary>
    private static readonly TimeSpan LookUpInterval = TimeSpan.FromHours(6);

    /// <summary>A measure is left only once another is this far ahead, so two live ones do not alternate.</summary>
    private static readonly TimeSpan DeadAfter = TimeSpan.FromDays(1);

    private string? _measureId;
    private DateTimeOffset _lookedUpAt;

    /// <summary>Many stations send their readings only once a day.</summary>
    public override TimeSpan UsualLag => IsDaily ? base.UsualLag : TimeSpan.FromHours(36);

    /// <summary>Parses a list of readings, or a station's description with each measure's latest reading.</summary>
    public static IEnumerable<AgencyValue> Parse(string source, JsonElement root, Quantity quantity)
    {
        var items = root.Property("items").Items().ToList();
        var describesStation = items.Exists(item => item.Has("measures"));
        var readings = describesStation
            ? MeasuresOf(source, root, quantity).ConvertAll(measure => measure.Property("latestReading"))
            : items;
        var rows = QuantityFilter.Apply(
            source,
            quantity,
            readings.Where(row => row.ValueKind == JsonValueKind.Object),
            row => MeasureId(row).Contains($"-{quantity.DisplayName()}-") || MeasureId(row) == "",
            MeasureId
        );

        // The level below a weir is not the station's level, unless it has no other.
        var upstreamRows = rows.FindAll(row => !MeasureId(row).Contains("-downstage-"));
        var wantedRows = upstreamRows.Count > 0 ? upstreamRows : rows;
        var hasSeveralMeasures = wantedRows.DistinctBy(MeasureId).Count() > 1;
        return wantedRows.Select(row =>
            ParseRow(row, quantity) with
            {
                SeriesId = hasSeveralMeasures ? MeasureId(row) : null,
            }
        );
    }

    protected override async ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        if (_measureId is null || to - _lookedUpAt >= LookUpInterval)
        {
            _measureId = await FindMeasureId(cancellation);
            _lookedUpAt = to;
        }
        var isArchive = _measureId.EndsWith("-qualified", StringComparison.Ordinal);
        if (isArchive)
        {
            var days = $"mineq-date={from.UtcDateTime:yyyy-MM-dd}&maxeq-date={to.UtcDateTime:yyyy-MM-dd}";
            return Root.AppendPath($"hydrology/id/measures/{_measureId}/readings?{days}&_limit={PageRows}");
        }
        return Root.AppendPath(
            $"flood-monitoring/id/measures/{_measureId}/readings?since={from.ToIso()}&_sorted&_limit={PageRows}"
        );
    }

    protected override string? NextPageQuery(JsonElement reply, Uri url)
    {
        var rowCount = reply.Property("items").Items().Count();
        // The limit that the server applied may be below the one that was asked for.
        var statedLimit = reply.Property("meta").Number("limit");
        var limit = statedLimit > 0 ? statedLimit : PageRows;
        if (rowCount < limit)
        {
            return null;
        }
        var offset = int.Parse(HttpUtility.ParseQueryString(url.Query)["_offset"] ?? "0");
        var queryWithoutOffset = url.Query.Split("&_offset=")[0];
        return $"{queryWithoutOffset}&_offset={offset + rowCount}";
    }

    private static AgencyValue ParseRow(JsonElement row, Quantity quantity)
    {
        var measureId = MeasureId(row);
        // Two values for one time come as an array, and neither can be trusted.
        var hasTwoValues = row.Property("value").Items().Select(ProviderJson.Number).Distinct().Count() > 1;
        var isSuspect = hasTwoValues || row.Text("completeness") == "Incomplete";
        return new AgencyValue(
            Station: measureId.Split($"-{quantity.DisplayName()}-")[0],
            Time: row.Text("dateTime") ?? row.Text("date"),
            Daily: measureId.Contains("-86400-"),
            Value: row.FirstItemOf("value").Number(),
            Unit: measureId.EndsWith("Ml_d", StringComparison.Ordinal) ? "Ml/d" : UsualUnit(quantity),
            Quality: QualityFlags.Parse(isSuspect ? "suspect" : "", row.Text("quality") ?? "provisional")
        );
    }

    private static string UsualUnit(Quantity quantity) => quantity == Quantity.Flow ? "m3/s" : "m";

    private static List<JsonElement> MeasuresOf(string source, JsonElement stationReply, Quantity quantity) =>
        QuantityFilter.Apply(
            source,
            quantity,
            stationReply.FirstItemOf("items").Property("measures").Items(),
            measure => measure.Text("parameter") == quantity.DisplayName(),
            measure => measure.Text("parameterName")
        );

    /// <summary>A measure's id names its station, quantity, period in seconds and unit, joined by hyphens.</summary>
    private static string MeasureId(JsonElement row)
    {
        var measureUrl = row.Text("measure") ?? row.Property("measure").Text("@id") ?? "";
        return measureUrl.Split('/')[^1];
    }

    private async Task<string> FindMeasureId(CancellationToken cancellation)
    {
        var isMeasureId = EscapedStation.Contains("-flow-") || EscapedStation.Contains("-level-");
        if (isMeasureId)
        {
            return EscapedStation;
        }
        if (Guid.TryParse(EscapedStation, out _))
        {
            var period = IsDaily ? "m-86400" : "i-900";
            var unit = Quantity == Quantity.Flow ? "m3s" : "m";
            return $"{EscapedStation}-{Quantity.DisplayName()}-{period}-{unit}-qualified";
        }
        return await LookUpMeasureId(cancellation);
    }

    private async Task<string> LookUpMeasureId(CancellationToken cancellation)
    {
        var url = Root.AppendPath($"flood-monitoring/id/stations/{EscapedStation}");
        var reply = await Http.Get(
            url,
            (source, body) => ProviderJson.Read(source, body, json => json.Clone()),
            cancellation
        );
        var measureId = ChooseMeasure(MeasuresOf(url.WithoutSecrets(), reply, Quantity)).Text("notation");
        if (measureId is null)
        {
            throw new InputException($"{url.WithoutSecrets()}: the station has no measures.");
        }
        return Uri.EscapeDataString(measureId);
    }

    /// <summary>
    /// Takes the measure with the newest reading. A downstream stage comes last even so, because a rating for the
    /// level above a weir does not hold below it.
    /// </summary>
    private JsonElement ChooseMeasure(List<JsonElement> measures)
    {
        DateTimeOffset Rank(JsonElement measure)
        {
            var isInUse = Uri.EscapeDataString(measure.Text("notation") ?? "") == _measureId;
            return LatestReadingAt(measure) is { } time ? time + (isInUse ? DeadAfter : TimeSpan.Zero) : default;
        }

        return measures
            .OrderBy(measure => measure.Text("qualifier") == "Downstream Stage")
            .ThenByDescending(Rank)
            .ThenByDescending(measure => measure.Has("latestReading"))
            .FirstOrDefault();
    }

    /// <summary>The latest reading is an object, or else a link that ends in its time.</summary>
    private static DateTimeOffset? LatestReadingAt(JsonElement measure)
    {
        var text = measure.Property("latestReading").Text("dateTime") ?? measure.Text("latestReading")?.Split('/')[^1];
        var isTime = DateTimeOffset.TryParse(text, formatProvider: null, DateTimeStyles.AssumeUniversal, out var time);
        return isTime && time.Year < DateTimeOffset.MaxValue.Year ? time : null;
    }
}
