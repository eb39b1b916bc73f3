using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Gauges;

/// <summary>A client that fetches one station's readings from a national gauge service.</summary>
internal abstract class AgencyClient(HttpFetcher http, Uri root, string station, TableRequest request)
{
    private const int MaxPages = 500;

    /// <summary>How old the newest reading may be before the station counts as stale.</summary>
    public virtual TimeSpan UsualLag => IsDaily ? TimeSpan.FromDays(4) : TimeSpan.FromHours(6);

    /// <summary>Called before each page is asked for. It may throw to keep within a quota.</summary>
    public Action BeforeRequest { get; set; } = () => { };

    /// <summary>How much of a history to fetch and store at a time; null if no quota can cut it short.</summary>
    public virtual int? HistoryPieceDays => null;

    protected HttpFetcher Http => http;

    protected Uri Root => root;

    protected string Station => station;

    protected string EscapedStation => Uri.EscapeDataString(station);

    protected Quantity Quantity => request.Quantities[0];

    /// <summary>Whether the user asked for daily means rather than instantaneous readings.</summary>
    protected bool IsDaily => request.Options.Interval >= TimeSpan.FromDays(1);

    protected virtual TimeSpan MaxQuerySpan => TimeSpan.FromDays(1000);

    /// <summary>
    /// Fetches all readings of a period, in order of time. If any page fails the whole call does, so that a lost page
    /// is never taken for a gap in the record.
    /// </summary>
    /// <param name="from">The period's start.</param>
    /// <param name="to">Its end.</param>
    /// <param name="earlierSeriesId">The series that earlier pulls took, if the agency names its series.</param>
    /// <param name="cancellation">Stops at once.</param>
    public async Task<SeriesChoice> Fetch(
        DateTimeOffset from,
        DateTimeOffset to,
        string? earlierSeriesId,
        CancellationToken cancellation
    )
    {
        var pages = await FetchPeriod(from, to, cancellation);
        return InOrder(SeriesChoice.Among(station, pages, request.Options, earlierSeriesId));
    }

    /// <summary>As <see cref="Fetch"/>, for an earlier period, in which the series may not yet have begun.</summary>
    public async Task<SeriesChoice> FetchOlder(
        DateTimeOffset from,
        DateTimeOffset to,
        string? laterSeriesId,
        CancellationToken cancellation
    )
    {
        var wantedId = request.Options.Series ?? laterSeriesId;
        var pages = await FetchPeriod(from, to, cancellation);
        var ofSeries = pages.FindAll(page => wantedId is null || page.SeriesId is null || page.SeriesId == wantedId);
        return InOrder(SeriesChoice.Among(station, ofSeries, request.Options, wantedId));
    }

    protected abstract ValueTask<Uri> FirstPageUrl(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    );

    /// <summary>The query for a service that takes it as the body of a POST; null for any other.</summary>
    protected virtual string? JsonQuery(DateTimeOffset from, DateTimeOffset to) => null;

    /// <summary>The query string of the next page, with its question mark; null after the last page.</summary>
    protected virtual string? NextPageQuery(JsonElement reply, Uri url) => null;

    /// <summary>The query of the next page in a reply of the OGC's API for features.</summary>
    protected static string? QueryOfNextLink(JsonElement reply) =>
        QueryOf(reply.Property("links").Items().FirstOrDefault(link => link.Text("rel") == "next").Text("href"));

    /// <summary>A link's query string, with its question mark; null when it has none.</summary>
    protected static string? QueryOf(string? link) =>
        link is not null && link.Contains('?') ? link[link.IndexOf('?')..] : null;

    /// <summary>Where a time comes twice, the reading of better quality is kept.</summary>
    private static SeriesChoice InOrder(SeriesChoice choice)
    {
        var readings = choice
            .Readings.OrderBy(reading => reading.Start)
            .ThenBy(reading => reading.Quality)
            .DistinctBy(reading => reading.Start);
        return choice with { Readings = [.. readings] };
    }

    private async Task<List<TableSeries>> FetchPeriod(
        DateTimeOffset from,
        DateTimeOffset to,
        CancellationToken cancellation
    )
    {
        var pages = new List<TableSeries>();
        for (var start = from; start < to; start += MaxQuerySpan)
        {
            var end = to - start > MaxQuerySpan ? start + MaxQuerySpan : to;
            var firstPageUrl = await FirstPageUrl(start, end, cancellation);
            pages.AddRange(await FetchPages(firstPageUrl, JsonQuery(start, end), cancellation));
        }
        return pages;
    }

    private async Task<List<TableSeries>> FetchPages(
        Uri firstPageUrl,
        string? jsonQuery,
        CancellationToken cancellation
    )
    {
        var series = new List<TableSeries>();
        var visited = new HashSet<Uri>();
        Uri? url = firstPageUrl;
        while (url is not null)
        {
            var isRepeat = !visited.Add(url);
            if (isRepeat || visited.Count > MaxPages)
            {
                throw new ProviderException($"{url.WithoutSecrets()}: the pages of the reply never end.");
            }
            BeforeRequest();
            var page = await http.Get(
                url,
                (source, body) => ParsePage(source, body, url),
                cancellation,
                jsonQuery: jsonQuery
            );
            series.AddRange(StationSeries(page.Table));
            url = page.NextUrl;
        }
        return series;
    }

    private IReadOnlyList<TableSeries> StationSeries(TimeSeriesTable table)
    {
        var hasSeveralStations = table.Series.DistinctBy(series => series.Station).Count() > 1;
        return hasSeveralStations ? table.SeriesOfStation(root.WithoutSecrets(), station) : table.Series;
    }

    private ReplyPage ParsePage(string source, byte[] body, Uri url) =>
        ProviderJson.LooksLikeJson(body)
            ? ProviderJson.Read(source, body, reply => ParseJsonPage(source, reply, url))
            : new ReplyPage(GaugeFile.ReadAllSeries(source, body, request), NextUrl: null);

    private ReplyPage ParseJsonPage(string source, JsonElement reply, Uri url)
    {
        var table = GaugeFile.FromJson(source, reply, request);
        // Only the query of a link is followed, so a reply cannot send us, and our key, to another host.
        var nextQuery = NextPageQuery(reply, url);
        return new ReplyPage(table, nextQuery is null ? null : new Uri(url, nextQuery));
    }

    private sealed record ReplyPage(TimeSeriesTable Table, Uri? NextUrl);
}
