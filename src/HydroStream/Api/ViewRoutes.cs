using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroStream.Api;

/// <summary>The routes that the page needs besides the reports.</summary>
internal static class ViewRoutes
{
    /// <summary>A gauge on the same reach stands at a site if their areas differ by less than this share.</summary>
    private const double SameAreaTolerance = 0.02;

    public static void MapViews(this RouteGroupBuilder api)
    {
        api.MapGet("/service", (Settings settings, [ForecastClock] TimeProvider clock, ServiceStatus status) =>
            {
                return new
                {
                    Now = clock.GetUtcNow(),
                    Timezone = settings.Timezone.Id,
                    settings.Notice,
                    Credits = status.Credits(),
                    CreditLinks = status.CreditLinks(),
                    settings.MapTiles,
                    settings.MapCredit,
                };
            })
            .WithSummary("The service's time, time zone and credits.");
        api.MapGet("/site", (StationDirectory stations, [ForecastClock] TimeProvider clock, string id) =>
                Describe(stations.Get(id), clock.CurrentHour())
            )
            .WithSummary(
                "The river flows at which a plant starts, is full and stops, and the gauge that stands at it."
            );
        api.MapGet("/map", Map).WithSummary("Catchments and rivers as GeoJSON.");
        api.MapGet("/events", (ChangeNotifier changes, CancellationToken cancellation) =>
                TypedResults.ServerSentEvents(changes.Subscribe(cancellation))
            )
            .WithSummary("Server-sent events: `change` when there are new results, else `tick` now and then.");
        api.MapPost("/session", SignIn)
            .WithSummary("Keeps the bearer token in a cookie, for the page's events and downloads.");
        api.MapDelete("/session", (HttpResponse response) => response.Cookies.Delete(AccessControl.CookieName))
            .WithSummary("Forgets that cookie.");
    }

    private static IResult SignIn(HttpContext context, Settings settings)
    {
        var needsHttps = settings.PublicUrl.Scheme == "https" && !AccessSettings.IsLoopback(context.Request.Host.Host);
        if (AccessControl.BearerToken(context.Request) is { } token)
        {
            context.Response.Cookies.Append(
                AccessControl.CookieName,
                token,
                new CookieOptions
                {
                    HttpOnly = true,
                    SameSite = SameSiteMode.Strict,
                    Secure = needsHttps,
                    MaxAge = TimeSpan.FromDays(365),
                }
            );
        }
        return Results.NoContent();
    }

    private static SiteFacts Describe(StationView site, Hour now)
    {
        var plant = site.State.Plant;
        var gauge = site
            .Basin.Settings.Gauges.OrderByDescending(gauge => gauge.Id == site.Point.Id)
            .FirstOrDefault(gauge => StandsAt(site, gauge.Id));
        double? residualM3s = null;
        if (plant is not null)
        {
            var fixedM3s = plant.RiverM3sFor(0, site.Basin.Calendar.MonthOf(now));
            residualM3s = Math.Max(fixedM3s, plant.ResidualShare * site.State.FlowM3s);
        }
        return new SiteFacts(
            plant?.GrossHeadM,
            residualM3s,
            site.Curve?.CutInRiverM3s(now),
            site.Curve?.RatedRiverM3s(now),
            plant?.ShutdownM3s,
            gauge?.Id,
            site.Point is SiteSettings { Meter: not null },
            OutlookReports.WhyNone(site)
        );
    }

    private static bool StandsAt(StationView site, string gaugeId)
    {
        var station = site.Basin.Station(site.Point.Id);
        var gauge = site.Basin.Station(gaugeId);
        return gauge.Reach == station.Reach && Math.Abs(gauge.AreaKm2 / station.AreaKm2 - 1) < SameAreaTolerance;
    }

    private static object Map(BasinCatalog basins) =>
        new { Type = "FeatureCollection", Features = basins.All.SelectMany(basin => FeaturesOf(basin, basins)) };

    private static IEnumerable<object> FeaturesOf(Basin basin, BasinCatalog basins)
    {
        var geometry = basins.GeometryOf(basin);
        var outlines = geometry.Outlines.Select(ring =>
            Feature("Polygon", new[] { Coordinates(ring) }, basin.Catchment.Tree.AreaKm2)
        );
        var rivers = geometry.Rivers.Select(river => Feature("LineString", Coordinates(river.Course), river.AreaKm2));
        return outlines.Concat(rivers);
    }

    private static IEnumerable<double[]> Coordinates(IEnumerable<GeoPoint> points) =>
        points.Select(point => new[] { point.Lon, point.Lat });

    private static object Feature(string type, object coordinates, double areaKm2) =>
        new
        {
            Type = "Feature",
            Geometry = new { type, coordinates },
            Properties = new { areaKm2 },
        };

    private sealed record SiteFacts(
        double? HeadM,
        double? ResidualFlowM3s,
        double? CutInFlowM3s,
        double? RatedFlowM3s,
        double? ShutdownFlowM3s,
        string? Gauge,
        bool Metered,
        string? WhyNoOutlook
    );
}
