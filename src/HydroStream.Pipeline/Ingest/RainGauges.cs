using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Rain gauges, spread over the basin. Each hour uses the stations that reported in it.</summary>
internal sealed class RainGauges(SourceContext context, Basin basin, WeatherSettings settings)
    : WeatherSource(context, basin, settings)
{
    private readonly Dictionary<string, double[][]> _weights = [];

    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var (warnings, failures) = (new List<string>(), new List<InputException>());
        foreach (var station in Weather.Stations)
        {
            var ledger = Read(session => new FileLedger(
                session,
                Part,
                station.Path ?? Weather.Path ?? throw new InvalidOperationException(),
                $"{station.Id}:"
            ));
            foreach (var (file, stamp) in ledger.Changed(settledOnly: reason == PullReason.Schedule))
            {
                cancellation.ThrowIfCancellationRequested();
                var (entry, series) = Load(station, file, stamp);
                Write(session =>
                {
                    ledger.Record(session, file, entry);
                    session.Series.Write(SeriesOf(station), series);
                    return series.Range.IsEmpty
                        ? null
                        : Archive(session).Overlay(Quantity.Precipitation, Spread(session, series.Range), series.Range);
                });
            }
            try
            {
                warnings.AddRange(ledger.Warnings(required: true));
            }
            catch (InputException error)
            {
                failures.Add(error);
            }
        }
        return failures.Count == Weather.Stations.Count || (failures.Count > 0 && reason == PullReason.Check)
            ? throw failures[0]
            : Task.FromResult<IReadOnlyList<string>>([.. warnings, .. failures.Select(failure => failure.Message)]);
    }

    protected override void Forget(Session session)
    {
        base.Forget(session);
        session.Series.DeleteIn(StationsFolder);
    }

    private string StationsFolder => $"rain-gauge/{Uri.EscapeDataString(Id)}";

    private string SeriesOf(RainGaugeSettings station) => $"{StationsFolder}/{station.Id}";

    private (FileEntry Entry, HourlySeries Series) Load(RainGaugeSettings station, string file, string stamp)
    {
        try
        {
            // In a table that all stations share, a station is a column, or a value of the station column.
            var options = station.Column is null
                ? Weather
                : Weather with
                {
                    Columns = new Dictionary<string, string>(Weather.Columns) { ["precipitation_mm"] = station.Column },
                };
            var table = TimeSeriesTable.Read(file, TextFile.ReadBytes(file), new([Quantity.Precipitation], options));
            var fields = table
                .SeriesOfStation(file, table.Series.Count > 1 ? station.Id : null)
                .SelectMany(series => series.ToFields(file))
                .ToList();
            return (
                new(stamp, Notes: table.Notes, Step: fields[0].End - fields[0].Start),
                HourlyWeather.Resample(fields)
            );
        }
        catch (InputException error)
        {
            return (new(stamp, Problem: error.Message), new(default));
        }
    }

    private HourlySeries Spread(Session session, HourRange hours)
    {
        var footprint = Context.Basins.FootprintOf(Basin);
        var stations = Weather.Stations.Select(station => session.Series.Read(SeriesOf(station), hours)).ToList();
        var rainMm = new HourlySeries(hours, footprint.UnitCount);
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            if (Enumerable.Range(0, stations.Count).Where(i => stations[i].Has(hour)).ToArray() is [_, ..] reporting)
            {
                foreach (var (unit, weights) in Weights(footprint, reporting).Index())
                {
                    // Kriging can give a station a negative weight.
                    rainMm.Row(hour)[unit] = (float)
                        Math.Max(reporting.Select((station, i) => weights[i] * stations[station][hour]).Sum(), 0);
                }
            }
        }
        return rainMm;
    }

    /// <summary>For each unit, the mean weight of each reporting station over its area.</summary>
    private double[][] Weights(Footprint footprint, int[] reporting)
    {
        var key = string.Join(',', reporting);
        if (!_weights.TryGetValue(key, out var byUnit))
        {
            var centre = Basin.Catchment.Centre;
            var atSamples = ArealRain.Weights(
                Weather.Method,
                [.. reporting.Select(i => Weather.Stations[i].Locate(footprint.Crs).OffsetFrom(centre))],
                footprint.Samples.Select(sample => sample.Point.OffsetFrom(centre))
            );
            _weights[key] = byUnit = [
                .. footprint
                    .Samples.Zip(atSamples)
                    .GroupBy(pair => pair.First.Unit)
                    .OrderBy(unit => unit.Key)
                    .Select(unit =>
                        reporting
                            .Select(
                                (_, i) =>
                                    unit.Sum(pair => pair.Second[i] * pair.First.AreaKm2)
                                    / unit.Sum(pair => pair.First.AreaKm2)
                            )
                            .ToArray()
                    ),
            ];
        }
        return byUnit;
    }
}
