using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Hosting;
using HydroStream.Pipeline.Hosting;
using HydroStream.Reports;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Commands;

/// <summary>Registers HydroStream's services with the container.</summary>
internal static class ServiceRegistration
{
    /// <summary>Registers the store and all that a command can use without starting a bus or a schedule.</summary>
    public static IServiceCollection AddHydroStream(
        this IServiceCollection services,
        Settings settings,
        TimeProvider clock,
        RunMode? mode = null
    ) =>
        services
            .AddForecasting(settings, clock, mode ?? RunMode.Live)
            .AddPipelineParts(settings)
            .AddSingleton<ServiceStatus>()
            .AddSingleton<ReportCatalog>();
}
