using HydroStream.Configuration;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroStream.Api;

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
        api.MapGet("/low-flow.ics", (ReportCatalog catalog, Settings settings, string[] site) =>
            {
                var query = new Query { Site = site.Length > 0 ? site : ["*"] };
                return Results.Text(
                    LowFlowCalendar.Of(settings, catalog.Alerts(query), catalog.Chosen(query)),
                    "text/calendar; charset=utf-8"
                );
            })
            .WithMetadata(Admission.Subscriber)
            .WithSummary("Low-flow periods as iCalendar. It also takes its token as ?token=.");
    }

    private static IResult Serve(Report report, HttpRequest request, ReportCatalog catalog, AccessSettings access)
    {
        var format = request.Query["format"] is { Count: > 0 } named
            ? Scalars.Parse(typeof(TableFormat), $"{named}").Value as TableFormat?
                ?? throw new InputException("`format` must be json, csv or parquet.")
            : TableFormat.Json;
        void LimitRange(Query query)
        {
            var siteYears = report.Parameters.Contains("from")
                ? catalog.Chosen(query).Sum(site => query.Range().Intersect(site.State.History).Length / 8766.0)
                : 0;
            if (siteYears > access.MostSiteYears)
            {
                throw new InputException(
                    $"That is {siteYears:0.#} years of sites' history, and one request may read {access.MostSiteYears} (`most_site_years`). Narrow `from` and `to`, or use `hydrostream export`."
                );
            }
        }
        var table = catalog.Run(
            report,
            request
                .Query.Where(pair => pair.Key != "format")
                .Select(pair => (pair.Key, pair.Value.OfType<string>().ToArray())),
            LimitRange
        );
        return Results.Stream(
            body => TableWriter.Write(table, format, body, request.HttpContext.RequestAborted),
            TableWriter.MediaType(format),
            format == TableFormat.Json ? null : $"{report.Name}.{format.Snake()}"
        );
    }
}
