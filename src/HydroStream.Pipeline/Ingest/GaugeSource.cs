using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

internal abstract class GaugeSource(SourceContext context, Basin basin, GaugeSettings settings)
    : Source(context, basin, settings, StoreKeys.GaugePart(settings.Id))
{
    public GaugeSettings Gauge { get; } = settings;

    /// <summary>With the published area where there is one, since that is what an agency divides by to give a depth.</summary>
    protected TableRequest Request => new([Gauge.Measures], Gauge, Gauge.AreaKm2 ?? Basin.Station(Gauge.Id).AreaKm2);

    public override DateTimeOffset? DataUntil(Session session) => session.Readings.LastMeasured(Gauge.Id)?.End;

    protected List<Reading> AsFlow(IEnumerable<Reading> readings) =>
        [.. Gauge.Rating?.ToRating() is { } rating ? readings.Select(rating.ToFlow) : readings];

    protected (TimeSeriesTable Table, List<Reading> Readings) Parse(string source, byte[] bytes)
    {
        var table = GaugeFile.Read(source, bytes, Request);
        return (table, AsFlow(table.SeriesOfStation(source, Gauge.Station).SelectMany(series => series.Readings)));
    }

    protected override void Forget(Session session) => session.Readings.Delete(Gauge.Id);
}
