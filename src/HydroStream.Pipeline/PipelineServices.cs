using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Pipeline.Ingest;
using HydroStream.Pipeline.Projection;
using HydroStream.Pipeline.Queries;
using HydroStream.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace HydroStream.Pipeline;

/// <summary>The parts of the service that a process runs.</summary>
[Flags]
internal enum Role
{
    Ingest = 1,
    Worker = 2,
    Projector = 4,
    Alerts = 8,
    Web = 16,
    All = Ingest | Worker | Projector | Alerts | Web,
}

internal static class PipelineServices
{
    /// <summary>The store, and what reads it or fills it without the bus.</summary>
    public static IServiceCollection AddStore(this IServiceCollection services, Settings settings, Clock clock) =>
        services
            .AddSingleton(settings)
            .AddSingleton(clock)
            .AddSingleton(_ => Store.Open(settings.StoreLocation))
            .AddSingleton<BasinCatalog>()
            .AddSingleton<Stations>()
            .AddSingleton<Status>()
            .AddSingleton<Queues>()
            .AddSingleton<Subscriptions>()
            .AddSingleton<Catalog>()
            .AddSingleton<Projector>()
            .AddSingleton(
                new Feeds.Http.DownloadCache(
                    settings.StoreIsShared
                        ? Path.Combine(Path.GetTempPath(), $"hydrostream-downloads-{Environment.UserName}")
                        : Path.Combine(settings.StoreLocation, "downloads")
                )
            )
            .AddSingleton<SourceContext>()
            .AddSingleton<Ingestor>();

    /// <summary>The stages, the bus between them and the schedules that feed them. A role decides which queues a process takes from.</summary>
    public static IServiceCollection AddStages(
        this IServiceCollection services,
        Settings settings,
        Role role,
        bool scheduled
    )
    {
        services.AddStage<FlowWorker>().AddStage<AvailabilityWorker>().AddStage<Alerter>();
        if (settings.Influx is not null)
        {
            services.AddSingleton<Stage>(provider => provider.GetRequiredService<Projector>());
        }
        services.AddSingleton<Courier>().AddSingleton<Sweep>().AddSingleton<Retention>().AddSingleton<Coordinator>();
        if (scheduled && role.HasFlag(Role.Alerts))
        {
            services.AddHostedService(provider => provider.GetRequiredService<Courier>());
        }
        services.AddMassTransit(bus => AddBus(bus, settings, settings.Influx is null ? role & ~Role.Projector : role));
        services.Configure<MassTransitHostOptions>(options =>
            (options.WaitUntilStarted, options.StopTimeout) = (true, TimeSpan.FromSeconds(25))
        );
        services.AddQuartz(quartz =>
        {
            if (scheduled && role.HasFlag(Role.Ingest) && settings.StoreIsShared)
            {
                ShareSchedule(quartz, settings.StoreLocation);
            }
        });
        return scheduled && role.HasFlag(Role.Ingest)
            ? services.AddQuartzHostedService(options => options.WaitForJobsToComplete = true)
            : services;
    }

    private static void AddBus(IBusRegistrationConfigurator bus, Settings settings, Role role)
    {
        void Take<T>(Role needed, string stage)
            where T : class, IConsumer
        {
            if (role.HasFlag(needed))
            {
                // Little is fetched ahead, so that work goes to whichever process is free.
                bus.AddConsumer<T>()
                    .Endpoint(queue =>
                        (queue.Name, queue.PrefetchCount) = (Queues.NameOf(stage), Environment.ProcessorCount)
                    );
            }
        }

        bus.DisableUsageTelemetry();
        Take<FlowConsumer>(Role.Worker, FlowWorker.StageName);
        Take<AvailabilityConsumer>(Role.Worker, AvailabilityWorker.StageName);
        Take<AlertConsumer>(Role.Alerts, Alerter.StageName);
        Take<ProjectorConsumer>(Role.Projector, Projector.StageName);
        bus.AddConfigureEndpointsCallback(
            (_, _, queue) =>
            {
                (queue as IRabbitMqReceiveEndpointConfigurator)?.SetQuorumQueue();
                queue.PublishFaults = false;

                // A store that is away poisons no message, so that is waited out for longer.
                queue.UseMessageRetry(retry =>
                {
                    retry.Handle<Exception>(Store.IsPassing);
                    retry.Exponential(
                        200,
                        TimeSpan.FromSeconds(0.2),
                        TimeSpan.FromSeconds(5),
                        TimeSpan.FromSeconds(0.5)
                    );
                });
                queue.UseMessageRetry(retry =>
                {
                    retry.Ignore<Exception>(Store.IsPassing);
                    retry.Intervals(200, 1000, 3000);
                });
            }
        );
        if (settings.Bus is null)
        {
            bus.UsingInMemory((context, memory) => memory.ConfigureEndpoints(context));
            return;
        }
        var address = new Uri(settings.Bus);
        bus.UsingRabbitMq(
            (context, rabbit) =>
            {
                rabbit.Host(address, host =>
                {
                    var login = Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString);
                    if (login is [var user, var password])
                    {
                        host.Username(user);
                        host.Password(password);
                    }
                    if (address.Scheme == "amqps")
                    {
                        // Left alone, MassTransit encrypts on port 5671 only, and trusts any issuer.
                        host.UseSsl(tls =>
                        {
                            (tls.ServerName, tls.Protocol) = (
                                address.IdnHost,
                                System.Security.Authentication.SslProtocols.None
                            );
                            tls.EnforcePolicyErrors(System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors);
                        });
                    }
                    host.PublisherConfirmation = true;
                    host.Heartbeat(TimeSpan.FromSeconds(20));
                });
                rabbit.ConfigureEndpoints(context);
            }
        );
    }

    private static void ShareSchedule(IQuartzBuilder quartz, string url)
    {
        quartz.ConfigureScheduler(scheduler =>
            (scheduler.GenerateInstanceId, scheduler.IdleWaitTime) = (true, TimeSpan.FromSeconds(2))
        );
        quartz.UsePersistentStore(store =>
            store
                .UsePostgres(Npgsql.NpgsqlFactory.Instance, PostgresDatabase.ConnectionString(url))
                .ProvisionSchema()
                .ConfigureStore(options =>
                    (options.DbRetryInterval, options.MisfireHandlerFrequency) = (
                        TimeSpan.FromSeconds(2),
                        TimeSpan.FromSeconds(5)
                    )
                )
                .UseClustering(cluster =>
                    (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (
                        TimeSpan.FromSeconds(3),
                        TimeSpan.FromSeconds(7)
                    )
                )
        );
    }

    private static IServiceCollection AddStage<T>(this IServiceCollection services)
        where T : Stage => services.AddSingleton<T>().AddSingleton<Stage>(provider => provider.GetRequiredService<T>());
}
