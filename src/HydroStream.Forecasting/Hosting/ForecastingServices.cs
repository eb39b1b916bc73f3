using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Outlook;
using HydroStream.Forecasting.Retention;
using HydroStream.Forecasting.Schedules;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting.Hosting;

/// <summary>Adds this project's services to the container.</summary>
internal static class ForecastingServices
{
    /// <summary>Registers the store, and what reads it or computes from it without a bus.</summary>
    /// <remarks>
    /// <see cref="Settings"/> resolves to those in force at that moment, which suits a request. A service that lives
    /// longer takes <see cref="LiveSettings"/>.
    /// </remarks>
    public static IServiceCollection AddForecasting(
        this IServiceCollection services,
        Settings settings,
        TimeProvider clock,
        RunMode mode
    ) =>
        services
            .AddTransient(provider => provider.GetRequiredService<LiveSettings>().Current)
            .AddKeyedSingleton(ForecastClockAttribute.ServiceKey, clock)
            .AddSingleton(mode)
            .AddSingleton(_ => Store.Open(settings.StoreLocation))
            .AddSingleton(provider => new LiveSettings(settings, provider.GetRequiredService<ILogger<LiveSettings>>()))
            .AddSingleton<BasinCatalog>()
            .AddSingleton<StationDirectory>()
            .AddSingleton<FleetPower>()
            .AddSingleton<ReliefMaps>()
            .AddSingleton<BasinFreshness>()
            .AddSingleton<Recalibration>()
            .AddSingleton<OutlookIssuer>()
            .AddSingleton<DailySchedules>()
            .AddSingleton<StoreRetention>();
}
