using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A gauge's readings in one or more files. A file has the last word between its first and last reading.</summary>
internal sealed class GaugeFiles(SourceContext context, Basin basin, GaugeSettings settings, FilePath path)
    : GaugeSource(context, basin, settings)
{
    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var ledger = Read(session => new FileLedger(session, Part, path));
        var changed = ledger.Changed(settledOnly: reason == PullReason.Schedule).ToDictionary();
        var touched = new List<HourRange>();
        var files = new List<(string Path, FileEntry Entry, IReadOnlyList<Reading> Readings)>();
        foreach (var file in ledger.Present)
        {
            // A later name overrules an earlier one, so it is applied again after it.
            if (
                changed.ContainsKey(file) || (ledger[file] is { } known && touched.Exists(known.AffectedHours.Overlaps))
            )
            {
                cancellation.ThrowIfCancellationRequested();
                files.Add(Load(file, changed.GetValueOrDefault(file) ?? FilePath.Stamp(file)));
                touched.Add(files[^1].Entry.AffectedHours);
            }
        }
        if (files.Count > 0)
        {
            Write(session =>
            {
                files.ForEach(file => ledger.Record(session, file.Path, file.Entry));
                return files.Select(file => session.Readings.Merge(Gauge.Id, file.Readings, complete: true)).Min();
            });
        }
        return Task.FromResult<IReadOnlyList<string>>(ledger.Warnings(required: Read(DataUntil) is null));
    }

    private (string, FileEntry, IReadOnlyList<Reading>) Load(string file, string stamp)
    {
        try
        {
            var (table, readings) = Parse(file, TextFile.ReadBytes(file));
            var reach = readings.Count > 0 ? HourRange.Covering(readings[0].Start, readings[^1].End) : default;
            return (file, new(stamp, reach, Notes: table.Notes, Origins: table.Origins), readings);
        }
        catch (InputException error)
        {
            return (file, new(stamp, Problem: error.Message), []);
        }
    }
}
