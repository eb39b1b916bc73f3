using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;

namespace HydroStream.Forecasting.Basins;

/// <summary>How often a source is pulled, and how old its data may grow.</summary>
/// <param name="Every">The time between two pulls.</param>
/// <param name="StaleAfter">The age of its newest data at which it counts as stale.</param>
internal sealed record SourceTiming(TimeSpan Every, TimeSpan StaleAfter)
{
    /// <summary>Open-Meteo's archive ends this many days before today.</summary>
    public const int OpenMeteoArchiveLagDays = 5;

    private static readonly SourceTiming ForFiles = new(TimeSpan.FromMinutes(1), TimeSpan.FromDays(2));

    public static SourceTiming Of(WeatherSettings weather)
    {
        var usual = weather switch
        {
            { Model: { } model } => OfModel(model),
            { Provider: WeatherProvider.OpenMeteo } => OfOpenMeteo(weather),
            _ => ForFiles,
        };
        return usual.OverriddenBy(weather);
    }

    public static SourceTiming Of(GaugeSettings gauge, Settings configuration)
    {
        var usual = gauge switch
        {
            { Url: not null } => ForFiles with { Every = TimeSpan.FromMinutes(15) },
            { Path: not null } => ForFiles,
            { SideSource: PriceSettings } => ForFiles with { Every = TimeSpan.FromMinutes(30) },
            { Provider: GaugeProvider.Push } => ForFiles with { StaleAfter = TimeSpan.FromHours(6) },
            _ => OfAgency(gauge.CreateAgency(new TableRequest([gauge.Measures], gauge), configuration.Timezone)),
        };
        if (gauge is { Provider: GaugeProvider.Usgs, Every: null })
        {
            usual = usual.NoFasterThan(UsgsRhythm.ShortestInterval(gauge.ApiKey, configuration));
        }
        return usual.OverriddenBy(gauge);
    }

    private static SourceTiming OfModel(WeatherModel model)
    {
        var every = TimeSpan.FromMinutes(Math.Min(5 * model.HoursBetweenRuns, 15));

        // One missed run is no cause for alarm.
        var staleAfter = model.Delay + TimeSpan.FromHours(2 * model.HoursBetweenRuns + 3);
        return new SourceTiming(every, staleAfter);
    }

    private static SourceTiming OfOpenMeteo(WeatherSettings weather)
    {
        if (!weather.IsForecast)
        {
            return new SourceTiming(TimeSpan.FromHours(6), TimeSpan.FromDays(2 * OpenMeteoArchiveLagDays));
        }

        // Each ensemble member counts against the daily quota, and ensembles run only every six hours.
        var every = TimeSpan.FromHours(weather.Ensemble is null ? 1 : 6);
        return new SourceTiming(every, every + TimeSpan.FromHours(5));
    }

    private static SourceTiming OfAgency(AgencyClient agency)
    {
        var publishesSeldom = agency.UsualLag > TimeSpan.FromDays(2);
        return new SourceTiming(publishesSeldom ? TimeSpan.FromHours(6) : TimeSpan.FromMinutes(15), agency.UsualLag);
    }

    /// <summary>Data that are pulled less often grow older by as much before they are stale.</summary>
    private SourceTiming NoFasterThan(TimeSpan every) =>
        every > Every ? this with { Every = every, StaleAfter = StaleAfter + every - Every } : this;

    private SourceTiming OverriddenBy(SourceSettings source) =>
        new(source.Every ?? Every, source.StaleAfter ?? StaleAfter);
}
