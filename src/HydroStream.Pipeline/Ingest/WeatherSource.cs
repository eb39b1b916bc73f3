using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

/// <summary>A source of observed or forecast weather, which it keeps in an archive of its own.</summary>
internal abstract class WeatherSource(SourceContext context, Basin basin, WeatherSettings settings)
    : Source(context, basin, settings, StoreKeys.WeatherPart(basin.Settings.SourceId(settings)))
{
    public WeatherSettings Weather { get; } = settings;

    public string Id => Basin.Settings.SourceId(Weather);

    public override DateTimeOffset? DataUntil(Session session)
    {
        if (Weather.IsCalendar)
        {
            return null;
        }
        var archive = Archive(session);
        if (archive.NewestRun() is { } newestRun)
        {
            return newestRun.Start;
        }
        var extent = archive.Extent();
        return extent.IsEmpty ? null : extent.End.Start;
    }

    protected WeatherArchive Archive(Session session) => new(session, Id);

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
}
