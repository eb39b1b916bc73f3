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
    /// <param name="replaced">Hours in which a gap replaces a stored value too.</param>
    /// <returns>The first hour that changed.</returns>
    public Hour? Overlay(Quantity variable, HourlySeries series, params IEnumerable<HourRange> replaced)
    {
        var name = StoreKeys.Weather(source, variable);
        var stored = session.Series.Read(name, series.Range);
        var merged = stored.Extent().IsEmpty ? new HourlySeries(series.Range, series.Columns) : stored;
        foreach (var range in replaced)
        {
            merged.Rows(range.Intersect(merged.Range)).Fill(float.NaN);
        }
        merged.Overlay(series);
        return session.Series.Write(name, merged);
    }

    /// <summary>
    /// Stores a run. In the series, each hour then holds the control member of the newest run that covers it.
    /// </summary>
    /// <param name="run">The run's start.</param>
    /// <param name="fields">All of the run's fields.</param>
    public Hour? PutRun(Hour run, IEnumerable<WeatherField> fields)
    {
        var changes = new List<Hour?>();
        foreach (var variable in fields.GroupBy(field => field.Variable))
        {
            var name = StoreKeys.Weather(source, variable.Key);
            var members = variable.GroupBy(field => field.Member).OrderBy(member => member.Key).ToList();
            var changed = members
                .Index()
                .AsParallel()
                .Count(member => session.Runs.Put(name, run, member.Index, HourlyWeather.Resample([.. member.Item])));
            if (session.Runs.Trim(name, run, members.Count) || changed > 0)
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

    public Hour? NewestRun() => session.Runs.Newest(StoreKeys.Weather(source, Quantity.Precipitation), Hour.Latest);

    public HourRange Extent()
    {
        var extent = default(HourRange);
        foreach (var variable in WeatherField.Variables)
        {
            extent = extent.Hull(session.Series.Extent(StoreKeys.Weather(source, variable)));
        }
        return extent;
    }

    public void Forget()
    {
        foreach (var variable in WeatherField.Variables)
        {
            session.Series.Delete(StoreKeys.Weather(source, variable));
            session.Runs.DeleteBefore(StoreKeys.Weather(source, variable), Hour.Latest);
        }
    }
}
