using System.CommandLine;
using HydroStream.Feeds.Tables;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Alerts;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HydroStream.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var until = Cli.Option<Stamp?>("--until", "Catch up as if it were this time. Default: now.");
        var perfect = Cli.Flag(
            "--perfect-weather",
            "Let up to 240 hours of observed weather after that time stand in for a forecast."
        );
        var command = Cli.Command(
            "run",
            "Catches up with every source, waits until every stage is done, and exits.",
            "run plant.yaml --until 2014-11-01T00:00Z --perfect-weather",
            Cli.Config,
            until,
            perfect
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var clock = new Clock { PerfectWeather = parsed.GetValue(perfect) }.Set(
                    parsed.Time(until) ?? TimeProvider.System.GetUtcNow()
                );
                return Exit.Report(await Run(parsed.Settings(), clock, cancellation));
            }
        );
        return command;
    }

    /// <returns>What went wrong in any basin; the others are finished all the same.</returns>
    public static async Task<List<Exception>> Run(Settings settings, Clock clock, CancellationToken cancellation)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder
            .Services.AddLogging(Cli.ToStandardError)
            .AddStore(settings, clock)
            .AddStages(settings, Role.All, scheduled: false);
        using var host = builder.Build();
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
            await host.Services.GetRequiredService<Courier>().Flush(cancellation);
            basins.ForEach(host.Services.GetRequiredService<Retention>().Run);
            basins.ForEach(basin => Summarise(host.Services.GetRequiredService<Store>(), basin, clock));
            return failures;
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }

    private static void Summarise(Store store, Basin basin, Clock clock)
    {
        var (progress, health, outlook) = store.Read(basin.Id, session =>
            (
                FlowProgress.Of(session),
                Health.Of(session, FlowWorker.StageName),
                Outlook.Of(session, basin.Catchment.Stations[0].Id)
            )
        );
        if (progress is not null && health.Problem is null)
        {
            health.Warnings.ToList().ForEach(warning => Console.Error.WriteLine($"warning: {basin.Id}: {warning}"));
            var forecast = outlook is null
                ? "no forecast"
                : $"a forecast of {outlook.FlowM3s.Range.Length} h{(clock.PerfectWeather ? " under perfect weather" : "")}";
            Console.Error.WriteLine($"{basin.Id}: history from {progress.History}, and {forecast}");
        }
    }
}
