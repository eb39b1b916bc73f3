using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroStream.Api;

/// <summary>What the page needs besides tables.</summary>
internal static class ViewRoutes
{
    public static void MapViews(this RouteGroupBuilder api)
    {
        api.MapGet("/service", (Settings settings, [ForecastClock] TimeProvider clock, ServiceStatus status) => new
                {
                    Now = clock.GetUtcNow(),
                    Timezone = settings.Timezone.Id,
                    settings.Notice,
                    Credits = status.Credits(),
                    settings.MapTiles,
                    settings.MapCredit,
                })
            .WithSummary("The service's time, time zone and credits.");
        api.MapGet("/site", (StationDirectory stations, [ForecastClock] TimeProvider clock, string id) =>
                Describe(stations.Get(id), clock.CurrentHour())
            )
            .WithSummary(
                "The river flows at which a plant starts, is full and stops, and the gauge that stands at it."
            );
        api.MapGet("/map", Map).WithSummary("Catchments and rivers as GeoJSON.");
        api.MapGet("/events", (Changes changes, CancellationToken cancellation) =>
                TypedResults.ServerSentEvents(changes.Follow(cancellation))
            )
            .WithSummary("Server-sent events: `change` when there are new results, else `tick` now and then.");
        api.MapPost("/session", SignIn)
            .WithSummary("Keeps the bearer token in a cookie, for the page's events and downloads.");
        api.MapDelete("/session", (HttpResponse response) => response.Cookies.Delete(Gate.Cookie))
            .WithSummary("Forgets that cookie.");
    }

    private static IResult SignIn(HttpContext context, Settings settings)
    {
        var secure = settings.PublicUrl.Scheme == "https" && !AccessSettings.IsLoopback(context.Request.Host.Host);
        if (Gate.Bearer(context.Request) is { } token)
        {
            context.Response.Cookies.Append(
                Gate.Cookie,
                token,
                new()
                {
                    HttpOnly = true,
                    SameSite = SameSiteMode.Strict,
                    Secure = secure,
                    MaxAge = TimeSpan.FromDays(365),
                }
            );
        }
        return Results.NoContent();
    }

    private static SiteFacts Describe(StationView site, Hour now)
    {
        var (reach, plant) = (site.Basin.Station(site.Point.Id).Reach, site.State.Plant);
        var areaKm2 = site.Basin.Station(site.Point.Id).AreaKm2;
        var gauge = site
            .Basin.Settings.Gauges.OrderByDescending(gauge => gauge.Id == site.Point.Id)
            .FirstOrDefault(gauge =>
                site.Basin.Station(gauge.Id) is var there
                && there.Reach == reach
                && Math.Abs(there.AreaKm2 / areaKm2 - 1) < 0.02
            );
        double? residualM3s = plant is null
            ? null
            : Math.Max(
                plant.RiverM3sFor(0, site.Basin.Calendar.MonthOf(now)),
                plant.ResidualShare * site.State.FlowM3s
            );
        return new(
            plant?.GrossHeadM,
            residualM3s,
            site.Curve?.CutInRiverM3s(now),
            site.Curve?.RatedRiverM3s(now),
            plant?.ShutdownM3s,
            gauge?.Id,
            site.Point is SiteSettings { Meter: not null }
        );
    }

    private static object Map(BasinCatalog basins)
    {
        static IEnumerable<double[]> Line(IEnumerable<GeoPoint> points) =>
            points.Select(point => new[] { point.Lon, point.Lat });
        static object Feature(string type, object coordinates, double areaKm2) =>
            new
            {
                Type = "Feature",
                Geometry = new { type, coordinates },
                Properties = new { areaKm2 },
            };
        IEnumerable<object> Features(Basin basin) =>
            basins.GeometryOf(basin) is var geometry
                ? geometry
                    .Outlines.Select(ring => Feature("Polygon", new[] { Line(ring) }, basin.Catchment.Tree.AreaKm2))
                    .Concat(geometry.Rivers.Select(river => Feature("LineString", Line(river.Course), river.AreaKm2)))
                : [];
        return new { Type = "FeatureCollection", Features = basins.All.SelectMany(Features) };
    }

    private sealed record SiteFacts(
        double? HeadM,
        double? ResidualFlowM3s,
        double? CutInFlowM3s,
        double? RatedFlowM3s,
        double? ShutdownFlowM3s,
        string? Gauge,
        bool Metered
    );
}
