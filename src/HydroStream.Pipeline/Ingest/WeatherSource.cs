using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A source of observed or forecast weather, which it keeps in an archive of its own.</summary>
internal abstract class WeatherSource(SourceContext context, Basin basin, WeatherSettings settings)
    : Source(context, basin, settings, StoreKeys.WeatherPart(basin.Settings.SourceId(settings)))
{
    /// <summary>A row for today ends up to a day ahead, and a time zone can add half a day.</summary>
    private const int ToleratedLeadHours = 36;

    public WeatherSettings Weather { get; } = settings;

    public string Id => Basin.Settings.SourceId(Weather);

    public override DateTimeOffset? DataUntil(Session session)
    {
        if (Weather.IsCalendar)
        {
            return null;
        }
        var archive = Archive(session);
        if (archive.NewestRun() is not null)
        {
            // A run that is issued later says nothing of how fresh the source is now.
            return archive.NewestRunBy(Context.Clock.CurrentHour())?.Start;
        }
        var extent = archive.Extent();
        return extent.IsEmpty ? null : extent.End.Start;
    }

    protected WeatherArchive Archive(Session session) => new(session, Id);

    /// <summary>Warns of observations that are dated in the future. A run in the past expects them.</summary>
    protected List<string> FutureWarnings()
    {
        if (Weather.IsForecast || Weather.IsCalendar || Context.Mode.SetsTime || Context.Mode.PerfectWeather)
        {
            return [];
        }
        var extent = Read(session => Archive(session).Extent());
        if (extent.IsEmpty || extent.End <= Context.Clock.CurrentHour() + ToleratedLeadHours)
        {
            return [];
        }
        return
        [
            $"{Part}: its observed weather reaches {extent.End}, which is in the future. "
                + "Correct the dates or, if it is a forecast, set `role: forecast`.",
        ];
    }

    /// <summary>A source that changes between a table and grids keeps its stored weather, in its new shape.</summary>
    protected override Hour? PrepareToReadAgain(Session session, SourceState before, SourceState after)
    {
        if (before.HasColumnPerUnit == after.HasColumnPerUnit)
        {
            return null;
        }
        WeatherRemapping.ToUniformColumns(session, Id, after.HasColumnPerUnit ? Basin.Catchment.Tree.Count : 1);
        return Hour.Earliest;
    }

    /// <summary>
    /// Only amounts are compared, because a stored temperature is interpolated from its neighbours too.
    /// </summary>
    protected TimeSeriesTable WithoutStraysThatOverwrite(
        TimeSeriesTable table,
        string file,
        string? station,
        Func<Quantity, string> storedSeriesOf
    )
    {
        var times = table
            .SeriesOfStation(file, station)
            .Where(series => series.Quantity != Quantity.Temperature)
            .SelectMany(series =>
                StrayRows.In(series.Readings).Where(row => DiffersFromStored(storedSeriesOf(series.Quantity), row))
            )
            .Select(row => row.Start)
            .ToHashSet();
        if (times.Count == 0)
        {
            return table;
        }
        var kept = table.Series.Select(series =>
            series with
            {
                Readings = [.. series.Readings.Where(row => !times.Contains(row.Start))],
            }
        );
        return new TimeSeriesTable([.. kept], [.. table.Notes, .. times.Select(time => StrayRows.Note(file, time))]);
    }

    private bool DiffersFromStored(string storedSeries, Reading row)
    {
        const double ToleranceMm = 0.001;
        var hours = HourRange.Covering(row.Start, row.End);
        var storedMmPerHour = Read(session => session.Series.Read(storedSeries, hours)).Mean(hours);
        return Math.Abs(storedMmPerHour * (row.End - row.Start).TotalHours - row.Value) > ToleranceMm;
    }
}
