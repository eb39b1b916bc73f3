using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Downloads a table, or any other gauge file, from a URL.</summary>
internal sealed class GaugeUrl(SourceContext context, Basin basin, GaugeSettings settings, Uri url)
    : GaugeSource(context, basin, settings)
{
    protected override async Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var (table, readings) = await Gauge.CreateHttpFetcher().Get(url, Parse, cancellation);
        Write(session => session.Readings.Merge(Gauge.Id, readings, complete: true));
        return table.Notes;
    }
}
