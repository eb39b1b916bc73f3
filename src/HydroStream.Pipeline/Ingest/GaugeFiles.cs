using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// A gauge's readings in one or more files. A file replaces whatever is stored between its first and last reading.
/// </summary>
internal sealed class GaugeFiles(SourceContext context, Basin basin, GaugeSettings settings, FilePath path)
    : GaugeSource(context, basin, settings)
{
    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var ledger = Read(session => new FileLedger(session, Part, path));
        var files = LoadAffected(ledger, reason, cancellation);
        if (files.Count > 0)
        {
            Write(session => Store(session, ledger, files));
        }
        var hasNoData = Read(DataUntil) is null;
        return Task.FromResult<IReadOnlyList<string>>(ledger.Warnings(requiresFile: hasNoData));
    }

    private List<LoadedFile> LoadAffected(FileLedger ledger, PullReason reason, CancellationToken cancellation)
    {
        var changedFingerprints = ledger
            .Changed(settledOnly: reason == PullReason.Schedule)
            .ToDictionary(file => file.Path, file => file.Fingerprint);
        var loaded = new List<LoadedFile>();
        foreach (var file in ledger.Present)
        {
            // Where files overlap, the last in order of name wins. So an unchanged file is read again if it overlaps
            // one that was just read.
            if (changedFingerprints.ContainsKey(file) || OverlapsAny(ledger[file], loaded))
            {
                cancellation.ThrowIfCancellationRequested();
                var fingerprint = changedFingerprints.GetValueOrDefault(file) ?? FilePath.Fingerprint(file);
                loaded.Add(Load(file, fingerprint));
            }
        }
        return loaded;
    }

    private static bool OverlapsAny(FileEntry? entry, List<LoadedFile> files) =>
        entry is not null && files.Exists(file => entry.AffectedHours.Overlaps(file.Entry.AffectedHours));

    private LoadedFile Load(string file, string fingerprint)
    {
        try
        {
            var (table, readings) = Parse(file, TextFile.ReadBytes(file));
            var hours = readings.Count > 0 ? HourRange.Covering(readings[0].Start, readings[^1].End) : default;
            var entry = new FileEntry(fingerprint, hours, Notes: table.Notes, Origins: table.Origins);
            return new LoadedFile(file, entry, readings);
        }
        catch (InputException error)
        {
            return new LoadedFile(file, new FileEntry(fingerprint, Problem: error.Message), Readings: []);
        }
    }

    /// <returns>The first hour that changed; null if none did.</returns>
    private Hour? Store(Session session, FileLedger ledger, List<LoadedFile> files)
    {
        var changedFrom = new List<Hour?>();
        foreach (var file in files)
        {
            ledger.Record(session, file.Path, file.Entry);
            changedFrom.Add(session.Readings.Merge(Gauge.Id, file.Readings, complete: true));
        }
        return changedFrom.Min();
    }

    private sealed record LoadedFile(string Path, FileEntry Entry, IReadOnlyList<Reading> Readings);
}
