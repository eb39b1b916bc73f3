using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Forecasting.Outlook;
using HydroStream.Forecasting.Retention;
using HydroStream.Forecasting.Schedules;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Hosting;
using HydroStream.Pipeline.Ingest;
using HydroStream.Pipeline.Scheduling;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HydroStream.Commands;

/// <summary>`hydrostream run` catches up with every source once, and exits.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var until = Cli.Option<Timestamp?>("--until", "Catch up as if it were this time. Default: now.");
        var perfect = Cli.Flag(
            "--perfect-weather",
            "Let up to 240 hours of observed weather after that time stand in for a forecast."
        );
        var strict = Cli.Flag("--strict", "Exit with 2 if any file or reply was refused.");
        var command = Cli.Command(
            "run",
            "Catches up with every source, waits until every stage is done, and exits.",
            "run plant.yaml --until 2014-11-01T00:00Z --perfect-weather",
            Cli.Config,
            until,
            perfect,
            strict
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var clock = new ManualTimeProvider(parsed.Time(until) ?? TimeProvider.System.GetUtcNow());
                var mode = new RunMode(
                    PerfectWeather: parsed.GetValue(perfect),
                    SetsTime: parsed.Time(until) is not null
                );
                var refusals = new List<string>();
                var exitCode = Exit.Report(await Run(parsed.Settings(), clock, mode, cancellation, refusals));
                refusals.ForEach(refusal => Console.Error.WriteLine($"refused: {refusal}"));
                var failsForRefusals = parsed.GetValue(strict) && refusals.Count > 0 && exitCode == Exit.Success;
                return failsForRefusals ? Exit.BadInput : exitCode;
            }
        );
        return command;
    }

    /// <summary>Catches up, and adds the input that was refused to <paramref name="refusals"/>.</summary>
    /// <returns>What went wrong in any basin; the others are finished all the same.</returns>
    public static async Task<List<Exception>> Run(
        Settings settings,
        TimeProvider clock,
        RunMode mode,
        CancellationToken cancellation,
        List<string>? refusals = null
    )
    {
        await using var services = new ServiceCollection()
            .AddLogging(ConsoleLogging.AddPlain)
            .AddHydroStream(settings, clock, mode)
            .AddStages(settings, Role.All, scheduled: false)
            .BuildServiceProvider();
        var store = services.GetRequiredService<Store>();
        Cli.Warn(Orphans.Warnings(store, settings));
        var (basins, problems) = services.GetRequiredService<BasinCatalog>().Prepare();

        List<Exception> failures = [.. problems];
        if (settings.IsLocal)
        {
            var run = services.GetRequiredService<SingleRun>();
            failures.AddRange(await run.CatchUp(basins, cancellation));
            await Finish(services, basins, failures, cancellation);
            foreach (var basin in settings.Influx is not null && failures.Count == 0 ? basins : [])
            {
                // New outlooks have made more work for the projector.
                failures.AddRange(await run.Settle(basin, cancellation));
            }
        }
        else
        {
            await CatchUpOnTheBus(services, basins, failures, cancellation);
        }

        basins.ForEach(services.GetRequiredService<StoreRetention>().Run);
        basins.ForEach(basin => Summarise(store, basin, mode));
        foreach (var source in basins.SelectMany(services.GetRequiredService<Ingestor>().SourcesOf))
        {
            refusals?.AddRange(store.Read(source.Basin.Id, session => Refusals.Of(session, source)));
        }

        return failures;
    }

    /// <summary>Other processes may take some of the work.</summary>
    private static async Task CatchUpOnTheBus(
        IServiceProvider services,
        List<Basin> basins,
        List<Exception> failures,
        CancellationToken cancellation
    )
    {
        await services.GetRequiredService<Queues>().RequireBroker(cancellation);
        var hosted = services.GetServices<IHostedService>().ToList();
        try
        {
            await Task.WhenAll(hosted.Select(service => service.StartAsync(cancellation)));
            var coordinator = services.GetRequiredService<Coordinator>();
            failures.AddRange(await coordinator.PullAll(basins, cancellation));
            failures.AddRange(await coordinator.Settle(basins, cancellation));
            await Finish(services, basins, failures, cancellation);
            if (failures.Count == 0)
            {
                // New outlooks may have made more work for the projector.
                failures.AddRange(await coordinator.Settle(basins, cancellation));
            }
        }
        finally
        {
            await Task.WhenAll(hosted.Select(service => service.StopAsync(CancellationToken.None)));
        }
    }

    /// <summary>Sends what is owed, and makes the outlooks.</summary>
    private static async Task Finish(
        IServiceProvider services,
        List<Basin> basins,
        List<Exception> failures,
        CancellationToken cancellation
    )
    {
        var store = services.GetRequiredService<Store>();
        if (!basins.Exists(basin => store.Read(basin.Id, FlowProgress.Of) is { IsWhatIf: true }))
        {
            await services
                .GetRequiredService<DailySchedules>()
                .QueueThoseDue(waitsForFreshResults: false, cancellation);
        }
        await services.GetRequiredService<OutboxDispatcher>().Flush(cancellation);

        var issuer = services.GetRequiredService<OutlookIssuer>();
        using var progress = WorkProgress.OfSeveral("Making the outlooks", basins.Count);
        var ofBasins = basins
            .AsParallel()
            .AsOrdered()
            .SelectMany(progress.Counting((Basin basin) => issuer.RunAll([basin], cancellation).Values));
        failures.AddRange(ofBasins);
    }

    private static void Summarise(Store store, Basin basin, RunMode mode)
    {
        var (progress, health, ensemble) = store.Read(basin.Id, session =>
            (
                FlowProgress.Of(session),
                Health.Of(session, StageNames.Flow),
                FlowEnsemble.Of(session, basin.Catchment.Stations[0].Id)
            )
        );
        if (progress is null || health.Problem is not null)
        {
            return;
        }
        Cli.Warn(health.Warnings.Select(warning => $"{basin.Id}: {warning}"));
        var weather = mode.PerfectWeather ? " under perfect weather" : "";
        var forecast = ensemble is null ? "no forecast" : $"a forecast of {ensemble.FlowM3s.Range.Length} h{weather}";
        Console.Error.WriteLine($"{basin.Id}: history from {progress.History}, and {forecast}");
    }
}
