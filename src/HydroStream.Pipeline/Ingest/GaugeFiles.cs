using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A gauge's readings in one or more files. Where two files give one time, the later name counts.</summary>
internal sealed class GaugeFiles(SourceContext context, Basin basin, GaugeSettings settings, FilePath path)
    : GaugeSource(context, basin, settings)
{
    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var ledger = OpenLedger(path);
        var changed = new List<LoadedFile>();
        foreach (var (file, fingerprint) in ledger.Changed(settledOnly: reason == PullReason.Schedule))
        {
            cancellation.ThrowIfCancellationRequested();
            changed.Add(Load(ledger, file, fingerprint));
        }
        if (changed.Count > 0)
        {
            var changedHours = changed.ConvertAll(file => file.Entry.AffectedHours.Hull(file.Version.PreviousHours));
            var overlapping = LoadOverlapping(ledger, changed, changedHours);
            Write(session => Store(session, ledger, changed, overlapping, changedHours));
        }

        var hasNoData = Read(DataUntil) is null;
        return Task.FromResult<IReadOnlyList<string>>(ledger.Warnings(requiresFile: hasNoData));
    }

    protected override void AdoptStoredValues(Session session) =>
        OriginMap.Adopt(session, Part, FileLedger.HoursByFile(session, Part));

    /// <summary>Loads the unchanged files that share hours with the changed ones.</summary>
    private List<LoadedFile> LoadOverlapping(
        FileLedger ledger,
        List<LoadedFile> changed,
        List<HourRange> changedHours
    ) =>
        ledger
            .Present.Except(changed.Select(file => file.Path))
            .Where(file => ledger[file] is { Problem: null } entry && changedHours.Exists(entry.AffectedHours.Overlaps))
            .Select(file => Load(ledger, file, FilePath.Fingerprint(file)))
            .ToList();

    private LoadedFile Load(FileLedger ledger, string file, string fingerprint)
    {
        var version = ledger.VersionOf(file, fingerprint);
        try
        {
            var parsed = Parse(file, TextFile.ReadBytes(file));
            var (table, readings) =
                version.Change == FileChange.Settings ? parsed : WithoutStraysThatOverwrite(parsed, file);
            var entry = new FileEntry(fingerprint, HoursOf(readings), Notes: table.Notes, Origins: table.Origins);
            return new LoadedFile(file, version, entry, readings);
        }
        catch (InputException error)
        {
            return new LoadedFile(file, version, new FileEntry(fingerprint, Problem: error.Message), Readings: []);
        }
    }

    /// <returns>The first hour that changed; null if none did.</returns>
    private Hour? Store(
        Session session,
        FileLedger ledger,
        List<LoadedFile> changed,
        List<LoadedFile> overlapping,
        List<HourRange> changedHours
    )
    {
        var changedFrom = new List<Hour?>();
        foreach (var file in changed)
        {
            ledger.Record(session, file.Path, file.Entry);
            changedFrom.Add(Store(session, file.Version, file.Readings));
        }

        // The shared hours are laid down again in order of name, so that the order of arrival makes no difference.
        List<LoadedFile> all = [.. changed, .. overlapping];
        bool SharesHours(LoadedFile file) =>
            all.Exists(other =>
                other.Path != file.Path && other.Entry.AffectedHours.Overlaps(file.Entry.AffectedHours)
            );
        foreach (
            var file in changed
                .Where(SharesHours)
                .Concat(overlapping)
                .OrderBy(file => file.Path, StringComparer.Ordinal)
        )
        {
            var nearby = changedHours.FindAll(file.Entry.AffectedHours.Overlaps);
            var readings = file.Readings.FindAll(reading =>
                nearby.Exists(hours => hours.Contains(Hour.Containing(reading.Start)))
            );
            changedFrom.Add(session.Readings.Overlay(Gauge.Id, HoursOf(readings), readings, isWithdrawn: _ => false));
        }
        return changedFrom.Min();
    }

    private sealed record LoadedFile(string Path, FileVersion Version, FileEntry Entry, List<Reading> Readings);
}
