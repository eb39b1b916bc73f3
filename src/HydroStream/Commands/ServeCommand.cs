using System.CommandLine;
using HydroStream.Api;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Hosting;
using HydroStream.Pipeline.Scheduling;
using HydroStream.Storage;
using HydroStream.Storage.Engines;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace HydroStream.Commands;

/// <summary>How to serve. With no addresses, the page is on port 8080 and other roles take any free port for their health checks.</summary>
internal sealed record Serving(string? Urls, Role Role = Role.All, bool JsonLogs = false)
{
    /// <summary>Work to do for as long as the service runs.</summary>
    public Func<CancellationToken, Task>? Alongside { get; init; }
}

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
                Serve(
                    parsed.Settings(),
                    clock,
                    new(
                        parsed.GetValue(Urls),
                        (parsed.GetValue(roles) ?? []).DefaultIfEmpty(Role.All).Aggregate((a, b) => a | b),
                        parsed.GetValue(log) == "json"
                    ),
                    cancellation
                )
        );
        return command;
    }

    public static async Task<int> Serve(
        Settings settings,
        TimeProvider clock,
        Serving how,
        CancellationToken cancellation
    )
    {
        if (
            (how.Role is not (Role.All or Role.Web) && settings.Bus is null)
            || (how.Role == Role.Projector && settings.Influx is null)
        )
        {
            throw settings.Place.Error(
                "a role by itself needs `bus:` to reach the others, and the projector needs `influx:`."
            );
        }
        var builder = WebServer.CreateBuilder(
            how.Urls ?? (how.Role.HasFlag(Role.Web) ? "http://localhost:8080" : "http://127.0.0.1:0"),
            settings
        );
        builder.Configuration.AddInMemoryCollection(
            new ConfigurationBuilder()
                .AddEnvironmentVariables()
                .Build()
                .AsEnumerable()
                .Where(pair => pair.Key.StartsWith("OTEL_", StringComparison.Ordinal))
        );
        builder
            .Services.AddLogging(how.JsonLogs ? Cli.AsJson : Cli.ToStandardError)
            .AddHydroStream(settings, clock)
            .AddStages(settings, how.Role, scheduled: true);
        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            builder
                .Services.AddOpenTelemetry()
                .UseOtlpExporter()
                .ConfigureResource(resource =>
                    resource.AddService($"hydrostream-{how.Role}".ToLowerInvariant().Replace(", ", "-"))
                )
                .WithTracing(traces => traces.AddSource(Telemetry.Name, "MassTransit"))
                .WithMetrics(metrics =>
                    metrics.AddMeter(Telemetry.Name, "MassTransit", "System.Runtime", "Microsoft.AspNetCore.Hosting")
                );
        }
        await using var app = builder.Build().MapRoutes(healthOnly: !how.Role.HasFlag(Role.Web));
        var (store, logger) = (
            app.Services.GetRequiredService<Store>(),
            app.Services.GetRequiredService<ILogger<Serving>>()
        );
        await app.Services.GetRequiredService<Queues>().RequireBroker(cancellation);

        // Only ingestors read users' files; the other roles find the processed terrain in the store.
        var ingests = how.Role.HasFlag(Role.Ingest);
        var (basins, problems) = ingests
            ? app.Services.GetRequiredService<BasinCatalog>().Prepare()
            : new PreparedBasins([], []);
        if (Exit.Report(problems) is var exitCode && ingests && basins.Count == 0)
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
                    // A shared schedule makes the first pulls too, so that each happens once however many ingestors start.
                    var coordinator = app.Services.GetRequiredService<Coordinator>();
                    await coordinator.PullAll(settings.StoreIsShared ? [] : basins, stopping.Token);
                    await coordinator.Schedule(stopping.Token);
                }
            }

            // The scheduler creates its own tables as it starts, which two must not do at once.
            await (
                ingests && store.Database is PostgresDatabase shared
                    ? Task.Run(() => shared.Exclusively(_ => Start().GetAwaiter().GetResult()), stopping.Token)
                    : Start()
            );
            await (how.Alongside?.Invoke(stopping.Token) ?? Task.Delay(Timeout.Infinite, stopping.Token));
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            logger.Progress("HydroStream", "finishing the work in hand, then stopping");
        }
        finally
        {
            await app.StopAsync(CancellationToken.None);
        }
        return Exit.Success;
    }
}
