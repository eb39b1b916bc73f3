using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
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
        field ??= new GridFileReader(Footprint, Weather.Variable, Weather)
        {
            OrographyM = ReadOrographyM(),
            Grib = Context.GribReading(Basin, other => other.Path?.Full == path.Full),
        };

    private KindAdvice KindAdvice => field ??= new KindAdvice(Weather, Part);

    private Footprint Footprint => Context.Basins.FootprintOf(Basin);

    /// <summary>A forecast that names no run is as old as its issue, however far its rows reach.</summary>
    public override DateTimeOffset? DataUntil(Session session)
    {
        var dataEnd = base.DataUntil(session);
        if (dataEnd is null || !IsUndatedForecast(session))
        {
            return dataEnd;
        }
        var issued = Health.Of(session, Part).DataUntil;

        // Format 1 noted the end of the last row here.
        var isKnown = issued is not null && (issued != dataEnd || issued <= Context.Clock.GetUtcNow());
        if (!isKnown)
        {
            var ledger = new FileLedger(session, Part, path, Weather.ReadSignature(), keyPrefix: "");
            issued = NewestIssue(ledger.Present) ?? Context.Clock.GetUtcNow();
        }
        return new[] { issued, dataEnd }.Min();
    }

    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var ledger = OpenLedger(path);
        var changed = ledger.Changed(settledOnly: reason == PullReason.Schedule).FindAll(file => IsDue(file.Path));
        var logsProgress = changed.Count > FilesPerCommit || reason != PullReason.Schedule;
        var filesRead = 0;
        using var progress = WorkProgress.OfSeveral("Reading weather files", changed.Count);
        foreach (var batch in changed.Chunk(FilesPerCommit))
        {
            IngestBatch(ledger, batch, progress, cancellation);
            filesRead += batch.Length;
            if (logsProgress)
            {
                Context.Logger.Progress(Basin.Id, $"{Part}: read {filesRead} of {changed.Count} files");
            }
        }
        var hasNoData = Read(session => Archive(session).Extent().IsEmpty);
        return Task.FromResult<IReadOnlyList<string>>([
            .. ledger.Warnings(requiresFile: hasNoData),
            .. FutureWarnings(),
            .. KindAdvice.Warnings(ledger.Present),
        ]);
    }

    protected override void AdoptStoredValues(Session session)
    {
        var hoursByFile = FileLedger.HoursByFile(session, Part);
        foreach (var name in Weather.Variables.Select(variable => StoreKeys.Weather(Id, variable)))
        {
            if (!session.Series.Extent(name).IsEmpty)
            {
                OriginMap.Adopt(session, name, hoursByFile);
            }
        }
    }

    private void IngestBatch(
        FileLedger ledger,
        ChangedFile[] batch,
        WorkProgress progress,
        CancellationToken cancellation
    )
    {
        var changed = batch
            .AsParallel()
            .AsOrdered()
            .WithCancellation(cancellation)
            .Select(progress.Counting((ChangedFile file) => Load(ledger, file.Path, file.Fingerprint)))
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
            var firstChanged = new WeatherFileWriter(session, Id).Store(changed, all);

            // A file that is written again with the same values is no newer a forecast.
            if (firstChanged is { } changedFrom && IsUndatedForecast(session))
            {
                var issued = changed
                    .Where(file => file.Fields.Count > 0)
                    .Max(DateTimeOffset? (file) => IssueOf(file, changedFrom));
                NoteIssue(session, issued);
            }
            return firstChanged is not null && Weather.IsCalendar ? Hour.Earliest : firstChanged;
        });
    }

    private bool IsUndatedForecast(Session session) => Weather.IsForecast && Archive(session).NewestRun() is null;

    /// <summary>The name of a grid of one step gives that step's time, so only a table's name gives an issue.</summary>
    private DateTimeOffset? NewestIssue(IEnumerable<string> files) =>
        files.Max(
            DateTimeOffset? (file) =>
                DataAge.IssueOfFile(file, Weather.IsBasinMean ? TimeInName(file) : null, Context.Clock.GetUtcNow())
        );

    private DateTimeOffset IssueOf(WeatherFile file, Hour firstChanged)
    {
        var timeInName = Weather.IsBasinMean ? TimeInName(file.Path) : null;
        var issued = DataAge.IssueOfFile(file.Path, timeInName, Context.Clock.GetUtcNow());
        return Weather.IsBasinMean && timeInName is null
            ? TableAge.Issue(WeatherFile.HoursOf(file.Fields), firstChanged, issued, Timing.StaleAfter)
            : issued;
    }

    private DateTimeOffset? TimeInName(string file)
    {
        try
        {
            return Weather.TimeFromName is null ? null : Grids.TimeFromName(file);
        }
        catch (InputException)
        {
            // A table holds its own times, so its name need not have one.
            return null;
        }
    }

    /// <summary>An older file that comes late does not make the forecast older.</summary>
    private void NoteIssue(Session session, DateTimeOffset? issued)
    {
        var health = Health.Of(session, Part);
        var before = health.DataUntil <= Context.Clock.GetUtcNow() ? health.DataUntil : null;
        (health with { DataUntil = new[] { before, issued }.Max() }).Save(session, Part);
    }

    /// <summary>
    /// A table, or a file of several runs, is stored whole. Each of its runs is used from its own time.
    /// </summary>
    private bool IsFutureRun(WeatherFile file) =>
        file.Entry.Runs is null && file.Entry.Run > Context.Clock.CurrentHour();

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

    private WeatherFile Load(FileLedger ledger, string file, string fingerprint)
    {
        var version = ledger.VersionOf(file, fingerprint);
        try
        {
            if (!Weather.IsBasinMean)
            {
                var gridFields = ReadGrids(file);
                return new WeatherFile(file, version, Describe(fingerprint, gridFields, table: null), gridFields);
            }

            var request = new TableRequest(Weather.Variables, Weather) { ReadsRuns = Weather.IsForecast };
            var table = TimeSeriesTable
                .Read(file, TextFile.ReadBytes(file), request)
                .WithoutFarOffDates(file, Context.Clock.GetUtcNow());
            if (version.Change != FileChange.Settings && !Weather.IsForecast)
            {
                table = WithoutStraysThatOverwrite(table, file, Weather.Station, amount =>
                    StoreKeys.Weather(Id, amount)
                );
            }
            var series = table.SeriesOfStation(file, Weather.Station);
            var notes = table.Notes.ToList();
            var fields = series.Exists(one => one.IsPartOfRun)
                ? TableRuns.ToFields(file, series, IssueOfMembers(file, series), notes)
                : [.. series.SelectMany(one => one.ToFields(file))];
            var entry = Describe(fingerprint, fields, table with { Notes = notes });
            return new WeatherFile(file, version, entry, fields) { PreviousRuns = ledger[file]?.Runs ?? [] };
        }
        catch (InputException error)
        {
            // Without a fingerprint the file is tried at every pull, so it is read once its coordinates have come.
            var entry = new FileEntry(
                error is MissingCoordinatesException ? "" : fingerprint,
                Problem: error.Message,
                MissesBasin: error is GridMissesBasinException
            );
            return new WeatherFile(file, version, entry, Fields: []);
        }
    }

    /// <summary>
    /// Members without `issued` date from the time in their file's name, else from their first row. A file that was
    /// written before its first row was known by then.
    /// </summary>
    private DateTimeOffset IssueOfMembers(string file, List<TableSeries> series)
    {
        var written = Hour.Containing(File.GetLastWriteTimeUtc(file));
        var firstHour = TableRuns.FirstHour(series);
        var isWrittenJustBefore = written < firstHour && firstHour - written <= Hour.PerDay;
        return TimeInName(file) ?? (isWrittenJustBefore ? written : firstHour).Start;
    }

    private List<WeatherField> ReadGrids(string file)
    {
        var fields = Grids.Read(file);
        if (Weather.IsForecast)
        {
            CfRuns.RefuseSeveral(file);
        }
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
        var affectedHours = WeatherFile.HoursOf(fields).Widen(hasInstants ? HourlyWeather.MaxInterpolationHours : 0);
        var starts = fields.Select(field => field.Run).Distinct().OfType<DateTimeOffset>();
        List<Hour> runs = Weather.IsForecast ? [.. starts.Select(Hour.Containing).Distinct().Order()] : [];
        Hour? run = runs.Count > 0 ? runs[^1] : null;
        var listsRuns = runs.Count > 1 || (runs.Count == 1 && table is not null);
        return new FileEntry(fingerprint, affectedHours, run, Notes: table?.Notes, Origins: table?.Origins)
        {
            Step = TimeStep(fields),
            Runs = listsRuns ? runs : null,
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
    private List<WeatherFile> LoadOverlapping(FileLedger ledger, List<WeatherFile> changed)
    {
        var changedPaths = changed.Select(file => file.Path).ToHashSet();
        var changedRanges = WeatherFile.AffectedRanges(changed);
        var changedRuns = WeatherFile.AffectedRuns(changed);
        var overlapping = new List<WeatherFile>();
        foreach (var file in ledger.Present)
        {
            if (changedPaths.Contains(file) || ledger[file] is not { Problem: null } entry)
            {
                continue;
            }
            var overlaps = entry.Run is null
                ? changedRanges.Exists(entry.AffectedHours.Overlaps)
                : changedRuns.Overlaps(WeatherFile.RunsOf(entry));
            if (overlaps)
            {
                overlapping.Add(Load(ledger, file, fingerprint: ""));
            }
        }
        return overlapping;
    }
}
