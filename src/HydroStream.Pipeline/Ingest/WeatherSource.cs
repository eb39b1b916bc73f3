using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline.Ingest;

internal abstract class WeatherSource(SourceContext context, Basin basin, WeatherSettings settings)
    : Source(context, basin, settings, StoreKeys.WeatherPart(basin.Settings.SourceId(settings)))
{
    public WeatherSettings Weather { get; } = settings;

    public string Id => Basin.Settings.SourceId(Weather);

    public override DateTimeOffset? DataUntil(Session session) =>
        Weather.IsCalendar
            ? null
            : (
                Archive(session).NewestRun()
                ?? (Archive(session).Extent() is { IsEmpty: false } extent ? extent.End : null)
            )?.Start;

    protected WeatherArchive Archive(Session session) => new(session, Id);

    protected override void Forget(Session session) => Archive(session).Forget();
}
