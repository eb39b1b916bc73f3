using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A station of a national service. Agencies revise, so the recent past is read again at every pull.</summary>
internal sealed class AgencyGauge(SourceContext context, Basin basin, GaugeSettings settings)
    : GaugeSource(context, basin, settings)
{
    private const string OriginName = "agency";
    private const int DefaultHistoryDays = 365;
    private const int CheckedDays = 30;
    private const int ShortWindowDays = 3;
    private const int LongWindowDays = 60;

    private DateTimeOffset _lastLongWindow;

    private string HistoryKey => StoreKeys.FetchedHistory(Part);

    private AgencyClient Agency => field ??= CreateAgency();

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var now = Context.Clock.GetUtcNow();
        var newestReading = Read(DataUntil);
        var historyDays = reason == PullReason.Check ? CheckedDays : (Gauge.HistoryDays ?? DefaultHistoryDays);
        var fetched = Read(session => session.Documents.Get<FetchedHistory>(HistoryKey));
        var isLongWindowDue = now - _lastLongWindow >= TimeSpan.FromDays(1);
        var pieceDays = Agency.HistoryPieceDays ?? historyDays;
        var hasWholeHistory = fetched?.HistoryDays >= historyDays;
        var isResumed = fetched is not null && !hasWholeHistory && Agency.HistoryPieceDays is not null;

        var fetchedDays = Math.Min(historyDays, pieceDays);
        var from = now.AddDays(-fetchedDays);
        if (newestReading is not null && (hasWholeHistory || isResumed))
        {
            var windowEnd = newestReading < now ? newestReading.Value : now;
            var windowDays = isLongWindowDue ? LongWindowDays : ShortWindowDays;
            from = windowEnd.AddDays(-windowDays);
            fetchedDays = historyDays;
        }
        if (isResumed && fetched is not null)
        {
            fetchedDays = fetched.HistoryDays;
        }

        var series = await Agency.Fetch(from, now, fetched?.SeriesId, cancellation);
        Keep(series, fetchedDays);
        if (isLongWindowDue)
        {
            _lastLongWindow = now;
        }

        // Each older piece is stored as it comes, so that a pull which the quota cuts short is not made in vain.
        var hasReadings = series.Readings.Count > 0;
        var seriesId = series.Id;
        while (fetchedDays < historyDays)
        {
            var pieceEnd = now.AddDays(-fetchedDays);
            fetchedDays = Math.Min(historyDays, fetchedDays + pieceDays);
            var older = await Agency.FetchOlder(now.AddDays(-fetchedDays), pieceEnd, seriesId, cancellation);
            Keep(older, fetchedDays);
            seriesId = older.Id;
            hasReadings |= older.Readings.Count > 0;
        }
        return hasReadings || series.Notes.Count > 0
            ? series.Notes
            : [$"the provider has no readings of {Gauge.Station ?? Gauge.Id} for the period asked. Check `station:`."];
    }

    protected override void AdoptStoredValues(Session session) => AdoptAllReadings(session, OriginName);

    private void Keep(SeriesChoice series, int fetchedDays)
    {
        var readings = ApplyRatingCurve(series.Readings);
        Write(session =>
        {
            session.Documents.Put(HistoryKey, new FetchedHistory(fetchedDays) { SeriesId = series.Id });

            // A reply takes back only what the agency gave within it, since it never repeats the whole history.
            return Store(session, new FileVersion(OriginName, PreviousHours: default, FileChange.Contents), readings);
        });
    }

    private AgencyClient CreateAgency()
    {
        var agency = Gauge.CreateAgency(Request, Basin.Configuration.Timezone);
        if (Gauge.Provider == GaugeProvider.Usgs)
        {
            agency.BeforeRequest = () => Context.UsgsQuota.Spend(Gauge.ApiKey, Context.Clock.GetUtcNow());
        }
        return agency;
    }
}
