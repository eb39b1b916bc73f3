using System.Text.Json.Serialization;
using HydroStream.Forecasting.Freshness;
using HydroStream.Reports;
using HydroStream.Storage;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HydroStream.Api;

/// <summary>The health checks, for monitors and container orchestrators.</summary>
internal static class StatusRoutes
{
    public static void MapStatus(this WebApplication app)
    {
        var health = app.MapGroup("/health").WithMetadata(AccessPolicy.Anonymous);
        health.MapGet("", Health).WithSummary("ok or degraded; a reader also gets each source and stage.");
        health.MapGet("/live", () => "live").WithSummary("Answers while the process runs.");
        health
            .MapGet("/ready", Ready)
            .Produces<string>(contentType: "text/plain")
            .WithSummary("503 unless the store and the bus answer.");
    }

    private static IResult Ready(Store store, IBusControl bus)
    {
        _ = store.Progress();
        return bus.CheckHealth().Status == BusHealthStatus.Healthy
            ? Results.Text("ready")
            : Results.Problem("The bus does not answer.", statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    /// <summary>Always answers 200, because restarting the service would not mend a stale source.</summary>
    private static HealthReply Health(HttpRequest request, AccessControl accessControl, ServiceStatus status)
    {
        var sources = status.Sources();
        var stages = status.Stages();
        var overall = sources.Concat(stages).Any(part => part.Stale) ? "degraded" : "ok";
        return accessControl.MayRead(request)
            ? new HealthReply(overall) { Sources = sources, Stages = stages }
            : new HealthReply(overall);
    }

    private sealed record HealthReply(string Status)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IEnumerable<PartStatus>? Sources { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IEnumerable<PartStatus>? Stages { get; init; }
    }
}
