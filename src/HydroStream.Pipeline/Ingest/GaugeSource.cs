using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A source of one gauge's or power meter's readings.</summary>
internal abstract class GaugeSource(SourceContext context, Basin basin, GaugeSettings settings)
    : Source(context, basin, settings, StoreKeys.GaugePart(settings.Id))
{
    public GaugeSettings Gauge { get; } = settings;

    /// <summary>
    /// The request uses the published area if there is one, since an agency divides by that to give a depth.
    /// </summary>
    protected TableRequest Request => new([Gauge.Measures], Gauge, Gauge.AreaKm2 ?? Basin.Station(Gauge.Id).AreaKm2);

    public override DateTimeOffset? DataUntil(Session session) => session.Readings.LastMeasured(Gauge.Id)?.End;

    protected List<Reading> ApplyRatingCurve(IEnumerable<Reading> readings)
    {
        var rating = Gauge.Rating?.ToRating();
        return rating is null ? [.. readings] : [.. readings.Select(rating.ToFlow)];
    }

    protected ParsedFile Parse(string source, byte[] bytes)
    {
        var table = GaugeFile.Read(source, bytes, Request);
        var readings = table.SeriesOfStation(source, Gauge.Station).SelectMany(series => series.Readings);
        return new ParsedFile(table, ApplyRatingCurve(readings));
    }

    protected override void Forget(Session session) => session.Readings.Delete(Gauge.Id);

    protected sealed record ParsedFile(TimeSeriesTable Table, List<Reading> Readings);
}
