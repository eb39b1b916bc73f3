using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>Stores what some weather files of one source hold, in place of what those same files gave before.</summary>
internal sealed class WeatherFileWriter(Session session, string sourceId)
{
    private readonly WeatherArchive _archive = new(session, sourceId);

    /// <param name="changed">The files that are new or changed.</param>
    /// <param name="all">Those, and the files that share hours or a run with them, in order of name.</param>
    /// <returns>The first hour that changed; null if none did.</returns>
    public Hour? Store(List<WeatherFile> changed, List<WeatherFile> all)
    {
        var changedFrom = StoreRuns(changed, all);
        foreach (var range in WeatherFile.AffectedRanges(changed))
        {
            bool IsInRange(WeatherFile file) => file.IsPlainSeries && file.Entry.AffectedHours.Overlaps(range);
            var fields = all.Where(IsInRange).SelectMany(file => file.Fields);
            foreach (var variable in fields.GroupBy(field => field.Variable))
            {
                var withdrawn = RecordOrigins(variable.Key, range, changed.Where(IsInRange));
                changedFrom.Add(_archive.Overlay(variable.Key, ControlSeries([.. variable], range), withdrawn));
            }
        }
        return changedFrom.Min();
    }

    /// <returns>The first hour that each step changed.</returns>
    private List<Hour?> StoreRuns(List<WeatherFile> changed, List<WeatherFile> all)
    {
        var changedFrom = new List<Hour?>();
        foreach (var variable in WeatherField.Variables)
        {
            var withdrawn = changed
                .Where(file => file.Fields.Exists(field => field.Variable == variable))
                .SelectMany(file => file.WithdrawnRuns())
                .ToHashSet();
            if (withdrawn.Count > 0)
            {
                changedFrom.Add(_archive.DeleteRuns(variable, withdrawn, mendFrom: Hour.Earliest));
            }
        }

        // Other files of a run may have been removed since they were read, so a run only ever grows.
        var affected = WeatherFile.AffectedRuns(changed);
        var runs = all.Where(file => file.Entry.Run is not null)
            .SelectMany(file => file.Fields)
            .GroupBy(field => Hour.Containing(field.Run.GetValueOrDefault()))
            .Where(run => affected.Contains(run.Key));
        foreach (var run in runs.OrderBy(run => run.Key))
        {
            changedFrom.Add(_archive.PutRun(run.Key, TableRuns.NumberMembers(run), extends: true));
        }
        return changedFrom;
    }

    /// <summary>Resamples the control member of one variable to hours. A later run overrides an earlier one.</summary>
    private static HourlySeries ControlSeries(List<WeatherField> fields, HourRange range)
    {
        var controlMember = fields.Min(field => field.Member);
        var runs = fields.Where(field => field.Member == controlMember).GroupBy(field => field.Run);
        var series = new HourlySeries(range, fields[0].Values.Length);
        foreach (var run in runs.OrderBy(run => run.Key))
        {
            series.Overlay(HourlyWeather.Resample([.. run]));
        }
        return series;
    }

    /// <returns>The hours that the files take back.</returns>
    private List<Hour> RecordOrigins(Quantity variable, HourRange range, IEnumerable<WeatherFile> files)
    {
        var name = StoreKeys.Weather(sourceId, variable);
        var origins = new OriginMap(session, name, range, session.Series.Read(name, range).Has);
        var withdrawn = new List<Hour>();
        foreach (var file in files)
        {
            var fields = file.Fields.FindAll(field => field.Variable == variable);
            var span = WeatherFile.HoursOf(fields);
            var given = fields.Count > 0 ? ControlSeries(fields, span) : new HourlySeries(span);
            var blankHours = fields.Where(field => field.IsGap).SelectMany(field => field.Hours.EachHour()).ToHashSet();
            withdrawn.AddRange(origins.Record(file.Version, span, given.Has, blankHours.Contains));
        }
        origins.Save();
        return withdrawn;
    }
}
