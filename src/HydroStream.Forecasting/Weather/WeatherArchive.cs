using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Weather;

/// <summary>
/// One source's weather in the store: a series for each variable, and for a forecast also each run whole.
/// </summary>
internal sealed class WeatherArchive(Session session, string source)
{
    /// <summary>No forecast run is longer than this.</summary>
    private const int LongestRunHours = 1200;

    /// <summary>Stores values, and keeps what was there in their gaps.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="series">The new values.</param>
    /// <param name="withdrawn">Hours whose stored value goes even if the series has a gap there.</param>
    /// <returns>The first hour that changed.</returns>
    public Hour? Overlay(Quantity variable, HourlySeries series, params IEnumerable<Hour> withdrawn)
    {
        var name = StoreKeys.Weather(source, variable);
        var stored = session.Series.Read(name, series.Range);
        var merged = stored.Extent().IsEmpty ? new HourlySeries(series.Range, series.Columns) : stored;
        foreach (var hour in withdrawn.Where(merged.Range.Contains))
        {
            merged.Row(hour).Fill(float.NaN);
        }
        merged.Overlay(series);
        return session.Series.Write(name, merged);
    }

    /// <summary>
    /// Stores a run. In the series, each hour then holds the control member of the newest run that covers it.
    /// </summary>
    /// <param name="run">The run's start.</param>
    /// <param name="fields">All of the run's fields.</param>
    /// <param name="extends">Whether the fields may be only a part of the run, so that the rest of it stays.</param>
    public Hour? PutRun(Hour run, IEnumerable<WeatherField> fields, bool extends = false)
    {
        var changes = new List<Hour?>();
        foreach (var variable in fields.GroupBy(field => field.Variable))
        {
            var name = StoreKeys.Weather(source, variable.Key);
            var members = variable.GroupBy(field => field.Member).OrderBy(member => member.Key).ToList();
            var storedMembers =
                extends && session.Runs.Newest(name, run) == run ? session.Runs.CountMembers(name, run) : 0;
            var changed = members
                .Index()
                .AsParallel()
                .Count(member =>
                {
                    var series = HourlyWeather.Resample([.. member.Item]);
                    var whole =
                        member.Index < storedMembers ? Join(session.Runs.Get(name, run, member.Index), series) : series;
                    return session.Runs.Put(name, run, member.Index, whole);
                });
            if (session.Runs.Trim(name, run, Math.Max(members.Count, storedMembers)) || changed > 0)
            {
                var control = session.Runs.Get(name, run);
                foreach (var laterRun in session.Runs.Starts(name, new HourRange(run + 1, run + LongestRunHours)))
                {
                    control.Overlay(session.Runs.Get(name, laterRun));
                }

                // Other members may have changed even if the control has not.
                changes.Add(Overlay(variable.Key, control) ?? Hour.Latest);
            }
        }
        return changes.Min();
    }

    /// <summary>
    /// Stores a run from a provider's archive. It serves to score forecasts, and leaves the series as it is.
    /// </summary>
    public void PutPastRun(Hour run, Dictionary<Quantity, HourlySeries> variables)
    {
        foreach (var (variable, series) in variables)
        {
            session.Runs.Put(StoreKeys.Weather(source, variable), run, member: 0, series);
        }
        session.Runs.Put(StoreKeys.PastRuns(source), run, member: 0, new HourlySeries(run, [1]));
    }

    /// <summary>Deletes runs. The hours that the series had from them go back to the runs that are left.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="runs">Their starts.</param>
    /// <param name="mendFrom">Earlier hours of the series are left as they are.</param>
    /// <returns>The first hour that changed.</returns>
    public Hour? DeleteRuns(Quantity variable, IReadOnlySet<Hour> runs, Hour mendFrom)
    {
        var name = StoreKeys.Weather(source, variable);
        var stored = session.Runs.Starts(name, HourRange.All);
        var deleted = stored.FindAll(runs.Contains);
        if (deleted.Count == 0)
        {
            return null;
        }
        var reach = new HourRange(Hour.Max(deleted[0], mendFrom), deleted[^1] + LongestRunHours);
        var givers = stored
            .Except(session.Runs.Starts(StoreKeys.PastRuns(source), HourRange.All))
            .Where(run => HourRange.From(run, LongestRunHours).Overlaps(reach));
        var orphaned = new HashSet<Hour>();
        var remaining = new HourlySeries(reach, session.Runs.Get(name, deleted[0]).Columns);
        foreach (var run in givers)
        {
            var control = session.Runs.Get(name, run);
            var given = control.Range.Intersect(reach).EachHour().Where(control.Has);
            if (runs.Contains(run))
            {
                orphaned.UnionWith(given);
            }
            else
            {
                orphaned.ExceptWith(given);
                remaining.Overlay(control);
            }
        }
        foreach (var hour in reach.EachHour().Where(hour => !orphaned.Contains(hour)))
        {
            remaining.Row(hour).Fill(float.NaN);
        }
        deleted.ForEach(run => session.Runs.Delete(name, run));
        return Overlay(variable, remaining, orphaned) ?? Hour.Latest;
    }

    public Hour? NewestRun() => NewestRunBy(Hour.Latest);

    /// <summary>
    /// The newest run of precipitation up to a time or, in a source without any, of another variable. Runs that were
    /// fetched afterwards do not count, since they say nothing of whether the source still delivers.
    /// </summary>
    public Hour? NewestRunBy(Hour time)
    {
        var name = WeatherField
            .Variables.Select(variable => StoreKeys.Weather(source, variable))
            .FirstOrDefault(key => session.Runs.Newest(key, Hour.Latest) is not null);
        if (name is null || session.Runs.Newest(name, time) is not { } newest)
        {
            return null;
        }
        var pastRuns = StoreKeys.PastRuns(source);
        if (session.Runs.Newest(pastRuns, newest) != newest)
        {
            return newest;
        }
        var before = new HourRange(Hour.Earliest, newest);
        return session.Runs.Starts(name, before).Except(session.Runs.Starts(pastRuns, before)).Max(run => (Hour?)run);
    }

    public HourRange Extent()
    {
        var extent = default(HourRange);
        foreach (var variable in WeatherField.Variables)
        {
            extent = extent.Hull(session.Series.Extent(StoreKeys.Weather(source, variable)));
        }
        return extent;
    }

    private static HourlySeries Join(HourlySeries stored, HourlySeries arriving)
    {
        var whole = stored.Slice(stored.Range.Hull(arriving.Range));
        whole.Overlay(arriving);
        return whole;
    }
}
