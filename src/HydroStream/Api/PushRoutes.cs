using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Pipeline;
using HydroStream.Pipeline.Bus;
using HydroStream.Pipeline.Ingest;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroStream.Api;

/// <summary>The route to which loggers push their readings.</summary>
internal static class PushRoutes
{
    public static RouteHandlerBuilder MapPush(this RouteGroupBuilder api) =>
        api.MapPost(
                "/readings",
                async (
                    HttpRequest request,
                    BasinCatalog basins,
                    Ingestor ingestor,
                    IBus bus,
                    string gauge,
                    CancellationToken cancellation
                ) =>
                {
                    var source = FindSource(basins, ingestor, gauge);
                    using var body = new MemoryStream();
                    await request.Body.CopyToAsync(body, cancellation);
                    var accepted = source.Accept(body.ToArray());
                    await bus.Announce(new GaugeIngested(source.Basin.Id, source.ChangedRevision), cancellation);
                    return new PushReceipt(accepted);
                }
            )
            .WithName("pushReadings")
            .Accepts<string>("text/csv", "application/json", "*/*");

    private static PushedGauge FindSource(BasinCatalog basins, Ingestor ingestor, string gaugeId)
    {
        var pushedGauges = basins.All.SelectMany(ingestor.SourcesOf).OfType<PushedGauge>();
        return pushedGauges.FirstOrDefault(source => source.Gauge.Id == gaugeId)
            ?? throw new NotFoundException("There is no such gauge with `provider: push`.");
    }

    /// <param name="Accepted">The number of readings that were stored.</param>
    private sealed record PushReceipt(int Accepted);
}
