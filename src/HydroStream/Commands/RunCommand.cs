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
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder
            .Services.AddLogging(ConsoleLogging.AddPlain)
            .AddHydroStream(settings, clock, mode)
            .AddStages(settings, Role.All, scheduled: false);
        using var host = builder.Build();
        Cli.Warn(Orphans.Warnings(host.Services.GetRequiredService<Store>(), settings));
        var (basins, problems) = host.Services.GetRequiredService<BasinCatalog>().Prepare();

        await host.Services.GetRequiredService<Queues>().RequireBroker(cancellation);
        await host.StartAsync(cancellation);
        try
        {
            var coordinator = host.Services.GetRequiredService<Coordinator>();
            List<Exception> failures =
            [
                .. problems,
                .. await coordinator.PullAll(basins, cancellation),
                .. await coordinator.Settle(basins, cancellation),
            ];
            var store = host.Services.GetRequiredService<Store>();
            if (!basins.Exists(basin => store.Read(basin.Id, FlowProgress.Of) is { IsWhatIf: true }))
            {
                await host
                    .Services.GetRequiredService<DailySchedules>()
                    .QueueThoseDue(waitsForFreshResults: false, cancellation);
            }
            await host.Services.GetRequiredService<OutboxDispatcher>().Flush(cancellation);
            failures.AddRange(host.Services.GetRequiredService<OutlookIssuer>().RunAll(basins, cancellation).Values);
            if (settings.Influx is not null && failures.Count == 0)
            {
                // New outlooks have made more work for the projector.
                failures.AddRange(await coordinator.Settle(basins, cancellation));
            }

            basins.ForEach(host.Services.GetRequiredService<StoreRetention>().Run);
            basins.ForEach(basin => Summarise(store, basin, mode));
            foreach (var source in basins.SelectMany(host.Services.GetRequiredService<Ingestor>().SourcesOf))
            {
                refusals?.AddRange(store.Read(source.Basin.Id, session => Refusals.Of(session, source)));
            }

            return failures;
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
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
