using HydroStream.Reports;
using HydroStream.Storage;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HydroStream.Api;

internal static class StatusRoutes
{
    public static void MapStatus(this WebApplication app)
    {
        var health = app.MapGroup("/health").WithMetadata(Admission.Anyone);
        health.MapGet("", Health).WithSummary("ok or degraded; a reader also gets each source and stage.");
        health.MapGet("/live", () => "live").WithSummary("Answers while the process runs.");
        health.MapGet("/ready", Ready).WithSummary("503 unless the store and the bus answer.");
    }

    private static IResult Ready(Store store, IBusControl bus)
    {
        _ = store.Progress();
        return bus.CheckHealth().Status == BusHealthStatus.Healthy
            ? Results.Text("ready")
            : Results.Problem("The bus does not answer.", statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    /// <summary>Always 200: a stale source is for a person to mend, and restarting the service would not.</summary>
    private static object Health(HttpRequest request, Gate gate, ServiceStatus status)
    {
        var (sources, stages) = (status.Sources(), status.Stages());
        var word = sources.Concat(stages).Any(part => part.Stale) ? "degraded" : "ok";
        return gate.MayRead(request)
            ? new
            {
                Status = word,
                sources,
                stages,
            }
            : new { Status = word };
    }
}
