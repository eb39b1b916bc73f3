using System.CommandLine;
using HydroStream.Api;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Hosting;
using HydroStream.Pipeline.Scheduling;
using HydroStream.Storage;
using HydroStream.Storage.Engines;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace HydroStream.Commands;

/// <summary>`hydrostream serve` runs the service, or some of its roles, until it is stopped.</summary>
internal static class ServeCommand
{
    public static Option<string?> Urls { get; } =
        Cli.Option<string?>(
            "--urls",
            "Where to listen; separate several with semicolons. Default: http://localhost:8080."
        );

    public static Command Create(TimeProvider clock)
    {
        var roles = new Option<Role[]>("--role")
        {
            Description = "Run only this part of the service; may be repeated. It needs a `bus`.",
        };
        var log = new Option<string>("--log")
        {
            Description = "The form of the log. Default: plain.",
        }.AcceptOnlyFromAmong("plain", "json");
        var command = Cli.Command(
            "serve",
            "Runs the service and its page until stopped.",
            "serve plant.yaml",
            Cli.Config,
            Urls,
            roles,
            log
        );
        command.SetAction(
            (parsed, cancellation) =>
            {
                var settings = parsed.Settings();
                var role = (parsed.GetValue(roles) ?? []).DefaultIfEmpty(Role.All).Aggregate((all, next) => all | next);
                var options = new ServeOptions(parsed.GetValue(Urls), role, JsonLogs: parsed.GetValue(log) == "json");
                return Serve(settings, clock, options, cancellation);
            }
        );
        return command;
    }

    public static async Task<int> Serve(
        Settings settings,
        TimeProvider clock,
        ServeOptions options,
        CancellationToken cancellation
    )
    {
        RequireSettingsOfRole(settings, options.Role);
        await using var app = BuildApplication(settings, clock, options);
        var store = app.Services.GetRequiredService<Store>();
        var logger = app.Services.GetRequiredService<ILogger<ServeOptions>>();
        Orphans.Warnings(store, settings).ForEach(warning => logger.Warning("store", warning));
        await app.Services.GetRequiredService<Queues>().RequireBroker(cancellation);

        // Only ingestors read users' files; the other roles find the processed terrain in the store.
        var ingests = options.Role.HasFlag(Role.Ingest);
        var (basins, problems) = ingests
            ? app.Services.GetRequiredService<BasinCatalog>().Prepare()
            : new PreparedBasins([], []);
        var exitCode = Exit.Report(problems);
        if (ingests && basins.Count == 0)
        {
            return exitCode;
        }

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation,
            app.Lifetime.ApplicationStopping
        );
        try
        {
            async Task Start()
            {
                await app.StartAsync(stopping.Token);
                logger.Progress("HydroStream", $"listening at {string.Join(" and ", app.Urls)}; Ctrl+C stops it");
                if (ingests)
                {
                    // A shared schedule makes the first pulls too, so each happens once however many ingestors start.
                    var coordinator = app.Services.GetRequiredService<Coordinator>();
                    async Task PullAndSchedule(CancellationToken token)
                    {
                        await coordinator.PullAll(settings.StoreIsShared ? [] : basins, token);
                        await coordinator.Schedule(token);
                    }
                    var recovery = app.Services.GetRequiredService<StoreRecovery>();
                    await recovery.RunOrPostpone(
                        "the first pulls",
                        PullAndSchedule,
                        asksProvider: true,
                        stopping.Token
                    );
                }
            }

            // The scheduler creates its own tables as it starts, which two must not do at once.
            if (ingests && store.Database is PostgresDatabase shared)
            {
                await Task.Run(() => shared.WithSchemaLock(_ => Start().GetAwaiter().GetResult()), stopping.Token);
            }
            else
            {
                await Start();
            }
            List<Task> work =
            [
                options.BackgroundWork?.Invoke(stopping.Token) ?? Task.Delay(Timeout.Infinite, stopping.Token),
            ];
            if (ingests)
            {
                work.Add(app.Services.GetRequiredService<Reconfiguration>().Follow(settings, basins, stopping.Token));
            }
            var firstToEnd = await Task.WhenAny(work);
            await firstToEnd;
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            logger.Progress("HydroStream", "finishing the work in hand, then stopping");
        }
        finally
        {
            await stopping.CancelAsync();
            await app.StopAsync(CancellationToken.None);
        }
        return Exit.Success;
    }

    private static void RequireSettingsOfRole(Settings settings, Role role)
    {
        var lacksBus = role is not (Role.All or Role.Web) && settings.Bus is null;
        var lacksInflux = role == Role.Projector && settings.Influx is null;
        if (lacksBus || lacksInflux)
        {
            throw settings.Location.Error(
                "a role by itself needs `bus:` to reach the others, and the projector needs `influx:`."
            );
        }
    }

    private static WebApplication BuildApplication(Settings settings, TimeProvider clock, ServeOptions options)
    {
        var servesPage = options.Role.HasFlag(Role.Web);
        var defaultUrls = servesPage ? "http://localhost:8080" : "http://127.0.0.1:0";
        var builder = WebServer.CreateBuilder(options.Urls ?? defaultUrls, settings);
        builder
            .Services.AddLogging(options.JsonLogs ? ConsoleLogging.AddJson : ConsoleLogging.AddPlain)
            .AddHydroStream(settings, clock, RunMode.Live with { HasSchedule = true })
            .AddStages(settings, options.Role, scheduled: true)
            .AddSingleton(provider => new LiveSettings(settings, provider.GetRequiredService<ILogger<LiveSettings>>())
            {
                FollowsFile = true,
            })
            .AddHostedService<ConfigurationWatcher>();
        AddTelemetry(builder, options.Role);
        return builder.Build().MapRoutes(healthOnly: !servesPage);
    }

    /// <summary>Exports traces and metrics if the standard OTEL_ environment variables name an endpoint.</summary>
    private static void AddTelemetry(WebApplicationBuilder builder, Role role)
    {
        var environment = new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable();
        builder.Configuration.AddInMemoryCollection(
            environment.Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal))
        );
        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            builder
                .Services.AddOpenTelemetry()
                .UseOtlpExporter()
                .ConfigureResource(resource =>
                    resource.AddService($"hydrostream-{role}".ToLowerInvariant().Replace(", ", "-"))
                )
                .WithTracing(traces => traces.AddSource(Telemetry.Name, "MassTransit"))
                .WithMetrics(metrics =>
                    metrics.AddMeter(Telemetry.Name, "MassTransit", "System.Runtime", "Microsoft.AspNetCore.Hosting")
                );
        }
    }
}
