using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Interpolates rain gauges over the basin. Each hour uses the stations that reported in it.</summary>
internal sealed class RainGauges(SourceContext context, Basin basin, WeatherSettings settings)
    : WeatherSource(context, basin, settings)
{
    private readonly Dictionary<string, double[][]> _weightsByReportingStations = [];

    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var warnings = new List<string>();
        var failures = new List<InputException>();
        foreach (var station in Weather.Stations)
        {
            var path = station.Path ?? Weather.Path ?? throw new InvalidOperationException();
            var ledger = Read(session => new FileLedger(session, Part, path, keyPrefix: $"{station.Id}:"));
            foreach (var file in ledger.Changed(settledOnly: reason == PullReason.Schedule))
            {
                cancellation.ThrowIfCancellationRequested();
                IngestFile(station, ledger, file);
            }
            try
            {
                warnings.AddRange(ledger.Warnings(requiresFile: true));
            }
            catch (InputException error)
            {
                failures.Add(error);
            }
        }

        var allFailed = failures.Count == Weather.Stations.Count;
        var failsCheck = failures.Count > 0 && reason == PullReason.Check;
        if (allFailed || failsCheck)
        {
            throw failures[0];
        }
        warnings.AddRange(failures.Select(failure => failure.Message));
        return Task.FromResult<IReadOnlyList<string>>(warnings);
    }

    protected override void Forget(Session session)
    {
        base.Forget(session);
        session.Series.DeleteFolder(StationsFolder);
    }

    private string StationsFolder => $"rain-gauge/{Uri.EscapeDataString(Id)}";

    private string SeriesOf(RainGaugeSettings station) => $"{StationsFolder}/{station.Id}";

    private void IngestFile(RainGaugeSettings station, FileLedger ledger, ChangedFile file)
    {
        var (entry, rainMm) = Load(station, file.Path, file.Fingerprint);
        Write(session =>
        {
            ledger.Record(session, file.Path, entry);
            session.Series.Write(SeriesOf(station), rainMm);
            if (rainMm.Range.IsEmpty)
            {
                return null;
            }
            return Archive(session).Overlay(Quantity.Precipitation, Interpolate(session, rainMm.Range), rainMm.Range);
        });
    }

    private LoadedFile Load(RainGaugeSettings station, string file, string fingerprint)
    {
        try
        {
            // In a table that all stations share, a station is a column, or a value of the station column.
            var options = Weather;
            if (station.Column is not null)
            {
                var columns = new Dictionary<string, string>(Weather.Columns) { ["precipitation_mm"] = station.Column };
                options = Weather with { Columns = columns };
            }
            var request = new TableRequest([Quantity.Precipitation], options);
            var table = TimeSeriesTable.Read(file, TextFile.ReadBytes(file), request);
            var stationId = table.Series.Count > 1 ? station.Id : null;
            var fields = table.SeriesOfStation(file, stationId).SelectMany(series => series.ToFields(file)).ToList();
            var entry = new FileEntry(fingerprint, Notes: table.Notes, Step: fields[0].End - fields[0].Start);
            return new LoadedFile(entry, HourlyWeather.Resample(fields));
        }
        catch (InputException error)
        {
            return new LoadedFile(new FileEntry(fingerprint, Problem: error.Message), new HourlySeries(default));
        }
    }

    /// <summary>Works out each unit's rain from the stations' stored series.</summary>
    private HourlySeries Interpolate(Session session, HourRange hours)
    {
        var footprint = Context.Basins.FootprintOf(Basin);
        var stationsMm = Weather.Stations.Select(station => session.Series.Read(SeriesOf(station), hours)).ToList();
        var rainMm = new HourlySeries(hours, footprint.UnitCount);
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            var reporting = Enumerable.Range(0, stationsMm.Count).Where(i => stationsMm[i].Has(hour)).ToArray();
            if (reporting.Length == 0)
            {
                continue;
            }
            foreach (var (unit, weights) in CachedWeights(footprint, reporting).Index())
            {
                var weightedMm = reporting.Select((station, i) => weights[i] * stationsMm[station][hour]).Sum();

                // Kriging can give a station a negative weight.
                rainMm.Row(hour)[unit] = (float)Math.Max(weightedMm, 0);
            }
        }
        return rainMm;
    }

    private double[][] CachedWeights(Footprint footprint, int[] reporting)
    {
        var key = string.Join(',', reporting);
        if (!_weightsByReportingStations.TryGetValue(key, out var weights))
        {
            weights = WeightsByUnit(footprint, reporting);
            _weightsByReportingStations[key] = weights;
        }
        return weights;
    }

    /// <summary>Returns, for each unit, the mean weight of each reporting station over the unit's area.</summary>
    private double[][] WeightsByUnit(Footprint footprint, int[] reporting)
    {
        var centre = Basin.Catchment.Centre;
        var stationOffsets = reporting.Select(i => Weather.Stations[i].Locate(footprint.Crs).OffsetFrom(centre));
        var sampleOffsets = footprint.Samples.Select(sample => sample.Point.OffsetFrom(centre));
        var weightsBySample = ArealRain.Weights(Weather.Method, [.. stationOffsets], sampleOffsets);
        var samples = footprint.Samples.Zip(weightsBySample, (sample, weights) =>
            (sample.Unit, sample.AreaKm2, Weights: weights)
        );

        var weightsByUnit = new List<double[]>();
        foreach (var unit in samples.GroupBy(sample => sample.Unit).OrderBy(unit => unit.Key))
        {
            var unitAreaKm2 = unit.Sum(sample => sample.AreaKm2);
            var meanWeights = new double[reporting.Length];
            for (var i = 0; i < reporting.Length; i++)
            {
                meanWeights[i] = unit.Sum(sample => sample.Weights[i] * sample.AreaKm2) / unitAreaKm2;
            }
            weightsByUnit.Add(meanWeights);
        }
        return [.. weightsByUnit];
    }

    private sealed record LoadedFile(FileEntry Entry, HourlySeries RainMm);
}
