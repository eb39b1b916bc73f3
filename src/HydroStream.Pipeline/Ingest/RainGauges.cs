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
            var ledger = OpenLedger(path, keyPrefix: $"{station.Id}:");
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
        warnings.AddRange(FutureWarnings());
        return Task.FromResult<IReadOnlyList<string>>(warnings);
    }

    /// <summary>
    /// The stations or the method may have changed, so all that the stations have reported is spread again.
    /// </summary>
    protected override Hour? PrepareToReadAgain(Session session, SourceState before, SourceState after)
    {
        base.PrepareToReadAgain(session, before, after);
        var reported = Weather.Stations.Aggregate(default(HourRange), (hull, station) =>
            hull.Hull(session.Series.Extent(SeriesOf(station)))
        );
        Archive(session).Overlay(Quantity.Precipitation, Interpolate(session, reported));
        return Hour.Earliest;
    }

    private string SeriesOf(RainGaugeSettings station) => $"{StoreKeys.RainGauges(Id)}/{station.Id}";

    private void IngestFile(RainGaugeSettings station, FileLedger ledger, ChangedFile file)
    {
        var version = ledger.VersionOf(file.Path, file.Fingerprint);
        var (entry, rainMm) = Load(station, file.Path, file.Fingerprint, version.Change);
        Write(session =>
        {
            ledger.Record(session, file.Path, entry);
            return rainMm.Range.IsEmpty ? null : Store(session, SeriesOf(station), version, rainMm);
        });
    }

    /// <returns>The first hour of the basin's rain that changed; null if none did.</returns>
    private Hour? Store(Session session, string stationSeries, FileVersion file, HourlySeries rainMm)
    {
        var hours = rainMm.Range.Hull(file.PreviousHours);
        var storedMm = session.Series.Read(stationSeries, hours);
        var origins = new OriginMap(session, stationSeries, hours, storedMm.Has);
        var withdrawn = origins.Record(file, rainMm.Range, rainMm.Has);
        origins.Save();

        foreach (var hour in withdrawn)
        {
            storedMm.Row(hour).Fill(float.NaN);
        }
        storedMm.Overlay(rainMm);
        session.Series.Write(stationSeries, storedMm);
        return Archive(session).Overlay(Quantity.Precipitation, Interpolate(session, hours), withdrawn);
    }

    private LoadedFile Load(RainGaugeSettings station, string file, string fingerprint, FileChange change)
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
            var table = TimeSeriesTable
                .Read(file, TextFile.ReadBytes(file), request)
                .WithoutFarOffDates(file, Context.Clock.GetUtcNow());
            var stationId = table.Series.Count > 1 ? station.Id : null;
            if (change != FileChange.Settings)
            {
                table = WithoutStraysThatOverwrite(table, file, stationId, _ => SeriesOf(station));
            }
            var fields = table.SeriesOfStation(file, stationId).SelectMany(series => series.ToFields(file)).ToList();
            var rainMm = HourlyWeather.Resample(fields);
            var entry = new FileEntry(
                fingerprint,
                rainMm.Range,
                Notes: table.Notes,
                Step: fields[0].End - fields[0].Start
            );
            return new LoadedFile(entry, rainMm);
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
