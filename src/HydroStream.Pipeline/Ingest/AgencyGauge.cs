using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A station of a national service. Agencies revise, so the recent past is read again at every pull.</summary>
internal sealed class AgencyGauge(SourceContext context, Basin basin, GaugeSettings settings)
    : GaugeSource(context, basin, settings)
{
    private const int DefaultHistoryDays = 365,
        ShortWindowDays = 3,
        LongWindowDays = 60;

    private DateTimeOffset _lastLongWindow;

    private string HistoryName => $"{StoreKeys.Files(Part)}/history";

    private AgencyClient Agency => field ??= Gauge.CreateAgency(Request, Basin.Service.Timezone);

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var (now, newest) = (Context.Clock.GetUtcNow(), Read(DataUntil));
        var wanted = reason == PullReason.Check ? 30 : Gauge.HistoryDays ?? DefaultHistoryDays;
        var fetched = Read(session => session.Documents.Get<FetchedHistory>(HistoryName));
        var thorough = now - _lastLongWindow >= TimeSpan.FromDays(1);
        var from =
            newest is null || !(fetched?.HistoryDays >= wanted)
                ? now.AddDays(-wanted)
                : (newest < now ? newest.Value : now).AddDays(thorough ? -LongWindowDays : -ShortWindowDays);

        var readings = AsFlow(await Agency.Fetch(from, now, cancellation));
        Write(session =>
        {
            session.Documents.Put(HistoryName, new FetchedHistory(wanted));
            return session.Readings.Merge(Gauge.Id, readings, complete: true);
        });
        _lastLongWindow = thorough ? now : _lastLongWindow;
        return readings.Count > 0
            ? []
            : [$"the provider has no readings of {Gauge.Station ?? Gauge.Id} for the period asked. Check `station:`."];
    }
}
