using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Reads weather from grids or tables in a folder. The hours that a changed file touches are worked out again from
/// every file that touches them, so the result depends on which files there are and not on their order of arrival.
/// </summary>
internal sealed class WeatherFiles(SourceContext context, Basin basin, WeatherSettings settings, FilePath path)
    : WeatherSource(context, basin, settings)
{
    private const int FilesPerCommit = 1000;

    private GridFileReader Grids =>
        field ??= new GridFileReader(Footprint, Weather.Variable, Weather) { OrographyM = ReadOrographyM() };

    private Footprint Footprint => Context.Basins.FootprintOf(Basin);

    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var ledger = Read(session => new FileLedger(session, Part, path));
        var changed = ledger.Changed(settledOnly: reason == PullReason.Schedule).FindAll(file => IsDue(file.Path));
        var logsProgress = changed.Count > FilesPerCommit || reason != PullReason.Schedule;
        var filesRead = 0;
        foreach (var batch in changed.Chunk(FilesPerCommit))
        {
            IngestBatch(ledger, batch, cancellation);
            filesRead += batch.Length;
            if (logsProgress)
            {
                Context.Logger.Progress(Basin.Id, $"{Part}: read {filesRead} of {changed.Count} files");
            }
        }
        var hasNoData = Read(session => Archive(session).Extent().IsEmpty);
        return Task.FromResult<IReadOnlyList<string>>(ledger.Warnings(requiresFile: hasNoData));
    }

    private void IngestBatch(FileLedger ledger, ChangedFile[] batch, CancellationToken cancellation)
    {
        var changed = batch
            .AsParallel()
            .AsOrdered()
            .WithCancellation(cancellation)
            .Select(file => Load(file.Path, file.Fingerprint))
            .Where(file => !IsFutureRun(file))
            .ToList();
        var overlapping = LoadOverlapping(ledger, changed);
        var all = changed.Concat(overlapping).OrderBy(file => file.Path, StringComparer.Ordinal).ToList();
        Write(session =>
        {
            foreach (var file in changed)
            {
                ledger.Record(session, file.Path, file.Entry);
            }
            return Store(Archive(session), changed, all);
        });
    }

    private bool IsFutureRun(LoadedFile file) => file.Entry.Run > Context.Clock.CurrentHour();

    private float[]? ReadOrographyM()
    {
        if (Weather.Orography is { } file)
        {
            return new GridFileReader(Footprint, null, new()).ReadOrography(file.Full);
        }
        return Weather.ElevationM is { } elevationM
            ? [.. Enumerable.Repeat((float)elevationM, Footprint.UnitCount)]
            : null;
    }

    /// <summary>A run in the past need not read observations from far beyond its time.</summary>
    private bool IsDue(string file)
    {
        if (Weather.IsForecast || Weather.IsBasinMean)
        {
            return true;
        }
        try
        {
            var lookAheadHours = Hour.PerDay + (Context.Mode.PerfectWeather ? BasinWeather.PerfectWeatherHours : 0);
            var isTooFarAhead = Grids.TimeFromName(file) > Context.Clock.GetUtcNow().AddHours(lookAheadHours);
            return !isTooFarAhead;
        }
        catch (InputException)
        {
            // Reading the file will report what is wrong with its name.
            return true;
        }
    }

    private LoadedFile Load(string file, string fingerprint)
    {
        try
        {
            if (!Weather.IsBasinMean)
            {
                var gridFields = ReadGrids(file);
                return new LoadedFile(file, Describe(fingerprint, gridFields, table: null), gridFields);
            }
            var table = TimeSeriesTable.Read(
                file,
                TextFile.ReadBytes(file),
                new TableRequest(Weather.Variables, Weather)
            );
            var fields = table
                .SeriesOfStation(file, Weather.Station)
                .SelectMany(series => series.ToFields(file))
                .ToList();
            return new LoadedFile(file, Describe(fingerprint, fields, table), fields);
        }
        catch (InputException error)
        {
            var entry = new FileEntry(
                fingerprint,
                Problem: error.Message,
                MissesBasin: error is GridMissesBasinException
            );
            return new LoadedFile(file, entry, Fields: []);
        }
    }

    private List<WeatherField> ReadGrids(string file)
    {
        var fields = Grids.Read(file);
        var hasManySteps = fields.Exists(field => field.Start != fields[0].Start);
        if (!Weather.IsForecast || !hasManySteps)
        {
            return fields;
        }

        // A forecast file of many steps is a run, even if it does not say so.
        var run = Grids.TimeFromName(file) ?? fields.Min(field => field.Start);
        return fields.ConvertAll(field => field with { Run = field.Run ?? run });
    }

    private FileEntry Describe(string fingerprint, List<WeatherField> fields, TimeSeriesTable? table)
    {
        // Values at instants are interpolated, so they also affect the hours around them.
        var hasInstants = fields.Exists(field => field.Start == field.End);
        var affectedHours = Hull(fields).Widen(hasInstants ? HourlyWeather.MaxInterpolationHours : 0);
        var newestRun = Weather.IsForecast ? fields.Max(field => field.Run) : null;
        Hour? run = newestRun is null ? null : Hour.Containing(newestRun.Value);
        return new FileEntry(fingerprint, affectedHours, run, Notes: table?.Notes, Origins: table?.Origins)
        {
            Step = TimeStep(fields),
        };
    }

    /// <summary>
    /// Returns the first positive step: a field's own length or, for an instant, the time to the next.
    /// </summary>
    private static TimeSpan? TimeStep(List<WeatherField> fields)
    {
        foreach (var (i, field) in fields.Index())
        {
            var end = field.End > field.Start ? field.End : fields.ElementAtOrDefault(i + 1)?.Start;
            if (end > field.Start)
            {
                return end - field.Start;
            }
        }
        return null;
    }

    /// <summary>Loads the unchanged files that share hours or a run with the changed ones.</summary>
    private List<LoadedFile> LoadOverlapping(FileLedger ledger, List<LoadedFile> changed)
    {
        var changedPaths = changed.Select(file => file.Path).ToHashSet();
        var changedRanges = AffectedRanges(changed);
        var changedRuns = changed.Select(file => file.Entry.Run).ToHashSet();
        var overlapping = new List<LoadedFile>();
        foreach (var file in ledger.Present)
        {
            if (changedPaths.Contains(file) || ledger[file] is not { Problem: null } entry)
            {
                continue;
            }
            var overlaps = entry.Run is null
                ? changedRanges.Exists(entry.AffectedHours.Overlaps)
                : changedRuns.Contains(entry.Run);
            if (overlaps)
            {
                overlapping.Add(Load(file, fingerprint: ""));
            }
        }
        return overlapping;
    }

    /// <returns>The first hour that changed; null if none did.</returns>
    private Hour? Store(WeatherArchive archive, List<LoadedFile> changed, List<LoadedFile> all)
    {
        var changedFrom = new List<Hour?>();
        var runFields = all.Where(file => file.Entry.Run is not null).SelectMany(file => file.Fields);
        foreach (var run in runFields.GroupBy(field => field.Run.GetValueOrDefault()))
        {
            changedFrom.Add(archive.PutRun(Hour.Containing(run.Key), run));
        }
        foreach (var range in AffectedRanges(changed))
        {
            var files = all.Where(file => file.Entry.Run is null && file.Entry.AffectedHours.Overlaps(range));
            foreach (var variable in files.SelectMany(file => file.Fields).GroupBy(field => field.Variable))
            {
                // A file replaces everything within its own hours, so a value that a correction removes is gone.
                var replaced = changed.Select(file => Hull(file.Fields.Where(field => field.Variable == variable.Key)));
                changedFrom.Add(archive.Overlay(variable.Key, ControlSeries(variable, range), replaced));
            }
        }

        var firstChanged = changedFrom.Min();
        return firstChanged is not null && Weather.IsCalendar ? Hour.Earliest : firstChanged;
    }

    /// <summary>Resamples the control member of one variable to hours. A later run overrides an earlier one.</summary>
    private static HourlySeries ControlSeries(IGrouping<Quantity, WeatherField> fields, HourRange range)
    {
        var controlMember = fields.Min(field => field.Member);
        var runs = fields.Where(field => field.Member == controlMember).GroupBy(field => field.Run);
        var series = new HourlySeries(range, fields.First().Values.Length);
        foreach (var run in runs.OrderBy(run => run.Key))
        {
            series.Overlay(HourlyWeather.Resample([.. run]));
        }
        return series;
    }

    /// <summary>Merges the hours that files outside any run can affect into disjoint ranges.</summary>
    private static List<HourRange> AffectedRanges(List<LoadedFile> files)
    {
        var ranges = files
            .Where(file => file.Entry is { Run: null, AffectedHours.IsEmpty: false })
            .Select(file => file.Entry.AffectedHours)
            .OrderBy(range => range.Start);
        var merged = new List<HourRange>();
        foreach (var range in ranges)
        {
            if (merged.Count > 0 && range.Start <= merged[^1].End)
            {
                merged[^1] = merged[^1].Hull(range);
            }
            else
            {
                merged.Add(range);
            }
        }
        return merged;
    }

    private static HourRange Hull(IEnumerable<WeatherField> fields) =>
        fields.Aggregate(default(HourRange), (hull, field) => hull.Hull(field.Hours));

    private sealed record LoadedFile(string Path, FileEntry Entry, List<WeatherField> Fields);
}
