using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Prices;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A bidding zone's day-ahead prices from Energy-Charts.</summary>
internal sealed class MarketPrices(SourceContext context, Basin basin, GaugeSettings settings, string zone)
    : GaugeSource(context, basin, settings)
{
    private const string OriginName = "provider";
    private const int DefaultHistoryDays = 365;
    private const int CheckedDays = 7;

    /// <summary>A range without any price is an error there, so every request begins in the past.</summary>
    private const int RepeatedDays = 3;

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var now = Context.Clock.GetUtcNow();
        var today = DateOnly.FromDateTime(now.UtcDateTime);
        var historyDays = reason == PullReason.Check ? CheckedDays : (Gauge.HistoryDays ?? DefaultHistoryDays);
        var hasHistory =
            Read(session => session.Documents.Get<FetchedHistory>(StoreKeys.FetchedHistory(Part)))?.HistoryDays
            >= historyDays;
        var first =
            hasHistory && Read(DataUntil) is { } newest
                ? DateOnly.FromDateTime((newest < now ? newest : now).UtcDateTime).AddDays(-RepeatedDays)
                : today.AddDays(-historyDays);

        // Late in the evening it is already the next day on the market's clock.
        var url = EnergyCharts.Url(Gauge.BaseUrl, zone, first, today.AddDays(2));
        var table = await Context.PriceReplies.Get(url, now, () =>
            Gauge.CreateHttpFetcher().Get(url, ParseReply, cancellation)
        );
        Write(session =>
        {
            session.Documents.Put(StoreKeys.FetchedHistory(Part), new FetchedHistory(historyDays));
            return Store(
                session,
                new FileVersion(OriginName, PreviousHours: default, FileChange.Contents),
                table.Series[0].Readings
            );
        });
        return table.Notes;
    }

    private static TimeSeriesTable ParseReply(string source, byte[] body) =>
        ProviderJson.Read(source, body, root => EnergyCharts.Parse(source, root));
}
