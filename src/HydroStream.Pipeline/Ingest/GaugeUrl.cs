using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Downloads a table, or any other gauge file, from a URL.</summary>
internal sealed class GaugeUrl(SourceContext context, Basin basin, GaugeSettings settings, Uri url)
    : GaugeSource(context, basin, settings)
{
    private const string OriginName = "url";

    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var parsed = await Gauge.CreateHttpFetcher().Get(url, (source, bytes) => Parse(source, bytes), cancellation);
        var (table, readings) = WithoutStraysThatOverwrite(parsed, url.WithoutSecrets());
        Write(session =>
        {
            var previousHours = session.Series.Extent(StoreKeys.Origins(Part));
            return Store(session, new FileVersion(OriginName, previousHours, FileChange.Contents), readings);
        });
        return table.Notes;
    }

    protected override void AdoptStoredValues(Session session) => AdoptAllReadings(session, OriginName);
}
