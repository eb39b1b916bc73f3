using HydroStream.Configuration;
using HydroStream.Storage.Engines;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace HydroStream.Pipeline.Scheduling;

/// <summary>Sets up Quartz: in memory on one machine, and clustered on PostgreSQL when the store is shared.</summary>
internal static class SchedulerSetup
{
    /// <param name="services">The services.</param>
    /// <param name="settings">The configuration.</param>
    /// <param name="runsJobs">Whether this process starts the scheduler.</param>
    public static IServiceCollection AddScheduler(this IServiceCollection services, Settings settings, bool runsJobs)
    {
        services.AddQuartz(quartz =>
        {
            if (runsJobs && settings.StoreIsShared)
            {
                ShareSchedule(quartz, settings.StoreLocation);
            }
        });
        return runsJobs ? services.AddQuartzHostedService(options => options.WaitForJobsToComplete = true) : services;
    }

    private static void ShareSchedule(IQuartzBuilder quartz, string storeUrl)
    {
        quartz.ConfigureScheduler(scheduler =>
        {
            scheduler.GenerateInstanceId = true;
            scheduler.IdleWaitTime = TimeSpan.FromSeconds(2);
        });
        quartz.UsePersistentStore(store =>
            store
                .UsePostgres(Npgsql.NpgsqlFactory.Instance, PostgresDatabase.ConnectionString(storeUrl))
                .ProvisionSchema()
                .ConfigureStore(options =>
                {
                    options.DbRetryInterval = TimeSpan.FromSeconds(2);
                    options.MisfireHandlerFrequency = TimeSpan.FromSeconds(5);
                })
                .UseClustering(cluster =>
                {
                    cluster.CheckinInterval = TimeSpan.FromSeconds(3);
                    cluster.CheckinMisfireThreshold = TimeSpan.FromSeconds(7);
                })
        );
    }
}
