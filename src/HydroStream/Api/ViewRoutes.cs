using HydroStream.Configuration;
using HydroStream.Feeds;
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
        api.MapGet("/service", DescribeService)
            .WithName("service")
            .WithSummary("The service's time, time zone and credits.");
        api.MapGet("/site", (StationDirectory stations, [ForecastClock] TimeProvider clock, string id) =>
                Describe(stations.Get(id), clock.CurrentHour())
            )
            .WithName("site")
            .WithSummary(
                "The river flows at which a plant starts, is full and stops, and the gauge that stands at it."
            );
        api.MapGet("/map", MapLayers.Lines).WithName("map").WithSummary("Catchments and rivers as GeoJSON.");
        api.MapGet("/relief", (BasinCatalog basins, ReliefMaps reliefs) => reliefs.Of(basins))
            .WithName("relief")
            .WithSummary("Shaded relief around each basin that has a DEM.");
        api.MapGet("/events", (ChangeNotifier changes, CancellationToken cancellation) =>
                TypedResults.ServerSentEvents(changes.Subscribe(cancellation))
            )
            .WithSummary("Server-sent events: `change` when there are new results, else `tick` now and then.");
        api.MapPost("/session", SignIn)
            .Produces(StatusCodes.Status204NoContent)
            .WithSummary("Keeps the bearer token in a cookie, for the page's events and downloads.");
        api.MapDelete("/session", (HttpResponse response) => response.Cookies.Delete(AccessControl.CookieName))
            .WithSummary("Forgets that cookie.");
    }

    private static ServiceFacts DescribeService(
        Settings settings,
        [ForecastClock] TimeProvider clock,
        ServiceStatus status
    ) =>
        new(
            clock.GetUtcNow(),
            settings.Timezone.Id,
            settings.Notice,
            status.Credits(),
            status.CreditLinks(),
            settings.MapTiles,
            settings.MapCredit,
            settings.Basins.SelectMany(basin => basin.Sites).ToList() is [var only] ? only.Id : null
        );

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
        var yesterday = site.State.History.End - Hour.PerDay;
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
            OutlookReports.WhyNone(site),
            NextStep.For(site),
            site.ForecastAsOf(yesterday) is null ? null : yesterday.Start
        );
    }

    private static bool StandsAt(StationView site, string gaugeId)
    {
        var station = site.Basin.Station(site.Point.Id);
        var gauge = site.Basin.Station(gaugeId);
        return gauge.Reach == station.Reach && Math.Abs(gauge.AreaKm2 / station.AreaKm2 - 1) < SameAreaTolerance;
    }

    private sealed record ServiceFacts(
        DateTimeOffset Now,
        string Timezone,
        string? Notice,
        IEnumerable<string> Credits,
        IEnumerable<CreditLink> CreditLinks,
        string? MapTiles,
        string? MapCredit,
        string? OnlySite
    );

    private sealed record SiteFacts(
        double? HeadM,
        double? ResidualFlowM3s,
        double? CutInFlowM3s,
        double? RatedFlowM3s,
        double? ShutdownFlowM3s,
        string? Gauge,
        bool Metered,
        string? WhyNoOutlook,
        NextStep? NextStep,
        DateTimeOffset? ForecastOfYesterday
    );
}
