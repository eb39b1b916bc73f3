using System.Text.Json;
using HydroStream.Feeds.Http;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>A national service that publishes gauge readings, as seen for one station.</summary>
internal abstract class Agency(Fetcher http, Uri root, string station, TableRequest request)
{
    private const int MostPages = 500;

    /// <summary>How old the newest reading may be before the station counts as stale.</summary>
    public virtual TimeSpan UsualLag => TimeSpan.FromHours(Daily ? 96 : 6);

    protected Fetcher Http => http;

    protected Uri Root => root;

    protected string Station => Uri.EscapeDataString(station);

    protected Quantity Quantity => request.Quantities[0];

    protected bool Daily => request.Options.Interval >= TimeSpan.FromDays(1);

    /// <summary>The longest period that one query may span.</summary>
    protected virtual TimeSpan LongestSpan => TimeSpan.FromDays(1000);

    /// <summary>All readings of a period, by time. It fails whole, so a lost page never passes for a gap.</summary>
    public async Task<List<Reading>> Fetch(DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation)
    {
        var readings = new List<Reading>();
        for (var start = from; start < to; start += LongestSpan)
        {
            var seen = new HashSet<Uri>();
            for (
                var url = await Query(start, to - start > LongestSpan ? start + LongestSpan : to, cancellation);
                url is not null;

            )
            {
                if (!seen.Add(url) || seen.Count > MostPages)
                {
                    throw new ProviderException($"{url.Shown()}: the pages of the reply never end.");
                }
                (var table, url) = await http.Get(url, (source, body) => Page(source, body, url), cancellation);
                readings.AddRange(
                    table.Series.Count > 1
                        ? table.OfStation(root.Shown(), station)[0].Readings
                        : table.Series.SelectMany(series => series.Readings)
                );
            }
        }
        return
        [
            .. readings
                .OrderBy(reading => reading.Start)
                .ThenBy(reading => reading.Quality)
                .DistinctBy(reading => reading.Start),
        ];
    }

    protected abstract ValueTask<Uri?> Query(DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation);

    /// <summary>The query of the page after this one, with its question mark; null after the last.</summary>
    protected virtual string? NextQuery(JsonElement reply, Uri url) => null;

    protected static string? QueryOf(string? link) => link?.IndexOf('?') is >= 0 and var at ? link[at..] : null;

    // Only the query of a link is followed, so a reply cannot send us, and our key, to another host.
    private (TimeTable Table, Uri? Next) Page(string source, byte[] body, Uri url) =>
        !Json.Looks(body)
            ? (GaugeFile.Read(source, body, request), null)
            : Json.Read(source, body, reply =>
                (
                    GaugeFile.FromJson(source, reply, request),
                    NextQuery(reply, url) is { } next ? new Uri(url, next) : null
                )
            );
}
