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
/// Grids or tables in a folder. The hours that a changed file touches are worked out again from every file that touches
/// them, so the result depends on which files there are and not on the order in which they came.
/// </summary>
internal sealed class WeatherFiles(SourceContext context, Basin basin, WeatherSettings settings, FilePath path)
    : WeatherSource(context, basin, settings)
{
    private const int FilesPerCommit = 1000;

    private GridFileReader Grids =>
        field ??= new(Footprint, Weather.Variable, Weather)
        {
            OrographyM =
                Weather.Orography is { } file ? new GridFileReader(Footprint, null, new()).ReadOrography(file.Full)
                : Weather.ElevationM is { } heightM ? [.. Enumerable.Repeat((float)heightM, Footprint.UnitCount)]
                : null,
        };

    private Footprint Footprint => Context.Basins.FootprintOf(Basin);

    protected override Task<IReadOnlyList<string>> Fetch(PullReason reason, CancellationToken cancellation)
    {
        var ledger = Read(session => new FileLedger(session, Part, path));
        var changed = ledger.Changed(settledOnly: reason == PullReason.Schedule).FindAll(pair => IsDue(pair.File));
        foreach (var (i, batch) in changed.Chunk(FilesPerCommit).Index())
        {
            var files = batch
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancellation)
                .Select(pair => Load(pair.File, pair.Stamp))
                .Where(file => !(file.Entry.Run > Context.Clock.CurrentHour()))
                .ToList();
            var neighbours = Neighbours(ledger, files);
            Write(session =>
            {
                files.ForEach(file => ledger.Record(session, file.Path, file.Entry));
                return Store(
                    Archive(session),
                    files,
                    [.. files.Concat(neighbours).OrderBy(file => file.Path, StringComparer.Ordinal)]
                );
            });
            if (changed.Count > FilesPerCommit || reason != PullReason.Schedule)
            {
                Context.Logger.Progress(
                    Basin.Id,
                    $"{Part}: read {i * FilesPerCommit + batch.Length} of {changed.Count} files"
                );
            }
        }
        return Task.FromResult<IReadOnlyList<string>>(
            ledger.Warnings(required: Read(session => Archive(session).Extent().IsEmpty))
        );
    }

    /// <summary>A run in the past need not read observations from far beyond its time.</summary>
    private bool IsDue(string file)
    {
        try
        {
            return Weather.IsForecast
                || Weather.IsBasinMean
                || !(
                    Grids.TimeFromName(file)
                    > Context
                        .Clock.GetUtcNow()
                        .AddHours(24 + (Context.Mode.PerfectWeather ? BasinWeather.PerfectWeatherHours : 0))
                );
        }
        catch (InputException)
        {
            // Reading it will report the name.
            return true;
        }
    }

    private LoadedFile Load(string file, string stamp)
    {
        try
        {
            var table = Weather.IsBasinMean
                ? TimeSeriesTable.Read(file, TextFile.ReadBytes(file), new(Weather.Variables, Weather))
                : null;
            var fields = table is null
                ? Grids.Read(file)
                : [.. table.SeriesOfStation(file, Weather.Station).SelectMany(series => series.ToFields(file))];
            if (Weather.IsForecast && !Weather.IsBasinMean && fields.Exists(field => field.Start != fields[0].Start))
            {
                // A file of many steps is a run, even if it does not say so.
                var run = Grids.TimeFromName(file) ?? fields.Min(field => field.Start);
                fields = fields.ConvertAll(field => field with { Run = field.Run ?? run });
            }
            var reach = Hull(fields)
                .Widen(fields.Exists(field => field.Start == field.End) ? HourlyWeather.MaxInterpolationHours : 0);
            var newest = Weather.IsForecast ? fields.Max(field => field.Run) : null;
            var entry = new FileEntry(
                stamp,
                reach,
                newest is null ? null : Hour.Containing(newest.Value),
                Notes: table?.Notes,
                Origins: table?.Origins
            )
            {
                Step = fields
                    .Select(
                        (field, i) =>
                            field.End > field.Start
                                ? field.End - field.Start
                                : fields.ElementAtOrDefault(i + 1)?.Start - field.Start
                    )
                    .FirstOrDefault(step => step > TimeSpan.Zero),
            };
            return new(file, entry, fields);
        }
        catch (InputException error)
        {
            return new(file, new(stamp, Problem: error.Message, MissesBasin: error is GridMissesBasinException), []);
        }
    }

    private List<LoadedFile> Neighbours(FileLedger ledger, List<LoadedFile> changed)
    {
        var (paths, spans) = (changed.Select(file => file.Path).ToHashSet(), Spans(changed));
        var runs = changed.Select(file => file.Entry.Run).ToHashSet();
        bool Touches(FileEntry entry) =>
            entry.Run is null ? spans.Exists(entry.AffectedHours.Overlaps) : runs.Contains(entry.Run);

        return
        [
            .. ledger
                .Present.Where(file =>
                    !paths.Contains(file) && ledger[file] is { Problem: null } entry && Touches(entry)
                )
                .Select(file => Load(file, "")),
        ];
    }

    private Hour? Store(WeatherArchive archive, List<LoadedFile> changed, List<LoadedFile> all)
    {
        var changes = all.Where(file => file.Entry.Run is not null)
            .SelectMany(file => file.Fields)
            .GroupBy(field => field.Run.GetValueOrDefault())
            .Select(run => archive.PutRun(Hour.Containing(run.Key), run))
            .ToList();
        foreach (var span in Spans(changed))
        {
            var fields = all.Where(file => file.Entry.Run is null && file.Entry.AffectedHours.Overlaps(span))
                .SelectMany(file => file.Fields);
            foreach (var variable in fields.GroupBy(field => field.Variable))
            {
                var control = variable.Min(field => field.Member);
                var series = new HourlySeries(span, variable.First().Values.Length);
                foreach (
                    var run in variable
                        .Where(field => field.Member == control)
                        .GroupBy(field => field.Run)
                        .OrderBy(run => run.Key)
                )
                {
                    series.Overlay(HourlyWeather.Resample([.. run]));
                }
                // A file has the last word within its own span, so a value that a correction removes is gone.
                changes.Add(
                    archive.Overlay(
                        variable.Key,
                        series,
                        changed.Select(file => Hull(file.Fields.Where(field => field.Variable == variable.Key)))
                    )
                );
            }
        }
        return changes.Min() is not { } first ? null
            : Weather.IsCalendar ? Hour.Earliest
            : first;
    }

    /// <summary>The stretches of time that files outside any run can affect.</summary>
    private static List<HourRange> Spans(List<LoadedFile> files)
    {
        var spans = new List<HourRange>();
        foreach (
            var reach in files
                .Where(file => file.Entry is { Run: null, AffectedHours.IsEmpty: false })
                .Select(file => file.Entry.AffectedHours)
                .OrderBy(reach => reach.Start)
        )
        {
            if (spans.Count > 0 && reach.Start <= spans[^1].End)
            {
                spans[^1] = spans[^1].Hull(reach);
            }
            else
            {
                spans.Add(reach);
            }
        }
        return spans;
    }

    private static HourRange Hull(IEnumerable<WeatherField> fields) =>
        fields.Aggregate(default(HourRange), (hull, field) => hull.Hull(field.Hours));

    private sealed record LoadedFile(string Path, FileEntry Entry, List<WeatherField> Fields);
}
