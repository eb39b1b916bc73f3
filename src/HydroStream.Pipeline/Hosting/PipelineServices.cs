using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using HydroStream.Forecasting.Freshness;
using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Ingest;
using HydroStream.Pipeline.Projection;
using HydroStream.Pipeline.Scheduling;
using HydroStream.Pipeline.Workers;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace HydroStream.Pipeline.Hosting;

/// <summary>Registers the pipeline with the dependency injection container.</summary>
internal static class PipelineServices
{
    /// <summary>Registers the parts of the pipeline that a command can call directly, without a bus.</summary>
    public static IServiceCollection AddPipelineParts(this IServiceCollection services, Settings settings) =>
        services
            .AddSingleton(new DownloadCache(DownloadFolder(settings)))
            .AddSingleton<SourceContext>()
            .AddSingleton<Ingestor>()
            .AddSingleton<Projector>()
            .AddSingleton<Queues>()
            .AddSingleton<QueueStatusReader>(provider => provider.GetRequiredService<Queues>().Statuses);

    /// <summary>Registers the stages, the bus between them and the schedules that feed them.</summary>
    /// <param name="services">The services.</param>
    /// <param name="settings">The configuration.</param>
    /// <param name="role">Decides which queues this process takes messages from.</param>
    /// <param name="scheduled">Whether the process runs until it is stopped, rather than catching up once.</param>
    public static IServiceCollection AddStages(
        this IServiceCollection services,
        Settings settings,
        Role role,
        bool scheduled
    )
    {
        services.AddStage<FlowWorker>().AddStage<AvailabilityWorker>().AddStage<Alerter>();

        // An edit may give a running service an InfluxDB server.
        if (scheduled || PipelineMap.IsEnabled(StageNames.Projector, settings))
        {
            services.AddStage<Projector>();
        }
        services.AddSingleton<OutboxDispatcher>().AddSingleton<DueWork>();
        if (!scheduled && settings.IsLocal)
        {
            return services.AddSingleton<SingleRun>();
        }
        services.AddSingleton<Sweep>().AddSingleton<Coordinator>();
        services.AddSingleton<Reconfiguration>();
        services.AddSingleton<StoreRecovery>();
        if (scheduled)
        {
            services.AddHostedService(provider => provider.GetRequiredService<StoreRecovery>());
        }
        if (scheduled && role.HasFlag(Role.Alerts))
        {
            services.AddHostedService(provider => provider.GetRequiredService<OutboxDispatcher>());
        }
        return services.AddBus(settings, role).AddScheduler(settings, runsJobs: scheduled && role.HasFlag(Role.Ingest));
    }

    private static IServiceCollection AddStage<T>(this IServiceCollection services)
        where T : Stage
    {
        services.TryAddSingleton<T>();
        return services.AddSingleton<Stage>(provider => provider.GetRequiredService<T>());
    }

    private static string DownloadFolder(Settings settings) =>
        settings.StoreIsShared
            ? Path.Combine(Path.GetTempPath(), $"hydrostream-downloads-{Environment.UserName}")
            : Path.Combine(settings.StoreLocation, "downloads");
}
