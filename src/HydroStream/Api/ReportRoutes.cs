using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Formats;
using HydroStream.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroStream.Api;

/// <summary>A route for each report, and one for the low-flow calendar.</summary>
internal static class ReportRoutes
{
    public static void MapReports(this RouteGroupBuilder api)
    {
        foreach (var report in ReportCatalog.All)
        {
            api.MapGet($"/{report.Name}", (HttpRequest request, ReportCatalog catalog, Settings settings) =>
                    Serve(report, request, catalog, settings.Access)
                )
                .WithMetadata(report)
                .WithName(report.Name)
                .WithSummary(report.Description);
        }
        api.MapGet("/low-flow.ics", (ReportCatalog catalog, ServiceStatus status, Settings settings, string[] site) =>
            {
                var query = new Query { Site = site.Length > 0 ? site : ["*"] };
                var stations = catalog.SelectedStations(query);
                return Results.Text(
                    LowFlowCalendar.Of(settings, catalog.Alerts(query), stations, status.WhyStale(stations)),
                    "text/calendar; charset=utf-8"
                );
            })
            .WithMetadata(AccessPolicy.CalendarSubscription)
            .Produces<string>(contentType: "text/calendar")
            .WithName("lowFlowCalendar")
            .WithSummary("Low-flow periods as iCalendar. It also takes its token as ?token=.");
    }

    private static IResult Serve(Report report, HttpRequest request, ReportCatalog catalog, AccessSettings access)
    {
        var format = RequestedFormat(request);
        var parameters = request
            .Query.Where(pair => pair.Key != "format")
            .Select(pair => new GivenArgument(pair.Key, pair.Value.OfType<string>().ToArray()));
        var table = catalog.Run(report, parameters, query => RequireRangeWithinLimit(report, query, catalog, access));
        return Results.Stream(
            body => TableWriter.Write(table, format, body, request.HttpContext.RequestAborted),
            TableWriter.MediaType(format),
            format == TableFormat.Json ? null : $"{report.Name}.{format.ToSnakeCase()}"
        );
    }

    private static TableFormat RequestedFormat(HttpRequest request)
    {
        var name = request.Query["format"];
        if (name.Count == 0)
        {
            return TableFormat.Json;
        }
        var format = ScalarParser.Parse(typeof(TableFormat), name.ToString()).Value as TableFormat?;
        return format ?? throw new InputException("`format` must be json, csv, parquet or xlsx.");
    }

    private static void RequireRangeWithinLimit(
        Report report,
        Query query,
        ReportCatalog catalog,
        AccessSettings access
    )
    {
        double YearsRead(StationView site) => query.Range().Intersect(site.State.History).Length / (double)Hour.PerYear;

        var siteYears = report.Parameters.Contains("from") ? catalog.SelectedStations(query).Sum(YearsRead) : 0;
        if (siteYears > access.MostSiteYears)
        {
            throw new InputException(
                $"That is {siteYears:0.#} years of sites' history, and one request may read {access.MostSiteYears} "
                    + "(`most_site_years`). Narrow `from` and `to`, or use `hydrostream export`."
            );
        }
    }
}
