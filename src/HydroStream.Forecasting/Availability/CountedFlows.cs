using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>
/// The flows of a basin that may enter curves and statistics. Where the model's flow is a guess, only what a gauge on
/// the station's own reach measured counts.
/// </summary>
internal sealed class CountedFlows(Session snapshot, Basin basin, FlowProgress? flow)
{
    /// <summary>Screening judges a reading by its neighbours, so more than the wanted hours are read.</summary>
    private const int MarginHours = GaugeCorrection.MemoryHours + Replay.LongestReadingHours;

    /// <summary>The hours that have flow.</summary>
    public HourRange History { get; } = flow?.History ?? default;

    /// <summary>The hour in which the flows were worked out.</summary>
    public Hour AsOf => flow?.AsOf ?? History.End;

    public GuessedHours Guessed { get; } =
        GuessedHours.Of(flow?.LongGaps ?? [], flow?.History ?? default, flow?.SpunUp ?? false, basin.Settings.Model);

    /// <summary>A station's flows, with a gap for each hour that does not count.</summary>
    public HourlySeries Read(string stationId, HourRange hours)
    {
        var flowM3s = snapshot.Series.Read(StoreKeys.Flow(stationId), hours);
        foreach (var guessed in Guessed.Ranges.Where(hours.Overlaps).Select(hours.Intersect))
        {
            flowM3s.CopyFrom(Measured(basin.Station(stationId), guessed));
        }
        return flowM3s;
    }

    /// <summary>
    /// A meter is left out: it gives a flow only between cut-in and full load, which would bend a curve at both ends.
    /// </summary>
    private HourlySeries Measured(Station station, HourRange hours)
    {
        var measuredM3s = new HourlySeries(hours);
        var gauges = basin.Settings.Gauges.Where(gauge => basin.Station(gauge.Id).Reach == station.Reach);

        // The station's own gauge comes last, so that it has the last word.
        foreach (var gauge in gauges.OrderBy(gauge => gauge.Id == station.Id))
        {
            WriteReadings(gauge, station.AreaKm2 / basin.Station(gauge.Id).AreaKm2, measuredM3s);
        }
        return measuredM3s;
    }

    /// <summary>The readings themselves are taken, because no correction lifts a dry model to them.</summary>
    private void WriteReadings(GaugeSettings gauge, double areaRatio, HourlySeries measuredM3s)
    {
        var measurements = new Measurements(snapshot, basin, gauge, measuredM3s.Range.Widen(MarginHours))
        {
            KeepsRealFlow = true,
        };
        foreach (var observation in measurements.KnownAt(AsOf.Start))
        {
            var hours = observation.Hours.Intersect(measuredM3s.Range);
            measuredM3s.Rows(hours).Fill((float)(observation.FlowM3s * areaRatio));
        }
    }
}
