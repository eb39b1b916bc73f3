using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Tables;
using HydroStream.Forecasting.Verification;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>A table that `export` writes and the API serves.</summary>
/// <param name="Name">Its word in the command, and its route.</param>
/// <param name="Description">For the help and the OpenAPI document.</param>
/// <param name="Keys">The keys of <see cref="Query"/> that it takes, with spaces between.</param>
/// <param name="Make">Checks the query at once, and reads rows as they are wanted.</param>
internal sealed record Report(string Name, string Description, string Keys, Func<ReportCatalog, Query, Table> Make)
{
    public string[] Parameters { get; } = Keys.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Every report, so that the command line and the API cannot drift apart.</summary>
internal sealed class ReportCatalog(Settings settings, Store store, StationDirectory stations, ServiceStatus status)
{
    public static IReadOnlyList<Report> All { get; } =
    [
        new("sites", "Every site and gauge, with its size, its latest hour and its coming energy.", "", (c, _) =>
            c.Sites()
        ),
        new(
            "history",
            "Past flow and power, by the hour or by local day, month or year.",
            "site from to step",
            (c, q) =>
                c.Each(q, site =>
                    q.Step == CalendarStep.Hour
                        ? StationReports.History(site, q.Range())
                        : HistoryReports.ByStep(site, q.Range(c.Zone), q.Step)
                )
        ),
        new("forecast", "The current forecast, or the one of an earlier time.", "site issued", (c, q) =>
            c.Each(q, site =>
                q.Issued is { } issued
                    ? StationReports.Issued(site, Hour.Containing(issued.In(DateTimeZone.Utc)))
                    : StationReports.Forecast(site)
            )
        ),
        new("forecasts", "Every forecast issued in a period, as it was issued.", "site from to", (c, q) =>
            c.Each(q, site => StationReports.Forecasts(site, q.Range()))
        ),
        new("energy", "The forecast's energy by local day.", "site", (c, q) => c.Each(q, StationReports.Energy)),
        new("schedule", "A local day's power in quarter hours.", "site day quantile", (c, q) =>
            c.Each(q, site => OperationsReports.Schedule(site, q), plantsOnly: true)
        ),
        new(
            "maintenance",
            "The consecutive hours of the forecast that lose the least energy.",
            "site hours working_hours weekdays",
            (c, q) => c.Each(q, site => OperationsReports.Maintenance(site, q), plantsOnly: true)
        ),
        new(
            "duration",
            "The duration curves of flow and power, over any period or season.",
            "site period from to months",
            (c, q) => c.Each(q, site => Duration(site, q))
        ),
        new("spells", "Runs of local days with low flow.", "site from to below_m3s below_q", (c, q) =>
            c.Each(q, site => HistoryReports.Spells(site, q))
        ),
        new("statistics", "Mean flow, 7Q10, energy and capacity factor.", "site from to", (c, q) =>
            c.Each(q, site => HistoryReports.Statistics(site, q.Range(c.Zone)))
        ),
        new("readings", "A gauge's flows or a meter's power, with their quality.", "site from to", (c, q) =>
            c.Each(q, site => StationReports.Readings(site, q.Range()))
        ),
        new("skill", "How the last 30 days' forecasts fared against the readings.", "site", (c, q) =>
            c.Each(q, site =>
                SkillReports.Scores(
                    site.Read(session => LiveScores.Of(session, site.Basin, site.Station, site.State.History.End))
                )
            )
        ),
        new("alerts", "Every step of every alert.", "site from to", (c, q) =>
            ServiceReports.Alerts(c.Alerts(q), q.Range())
        ),
        new("deliveries", "Every message, sent or owed.", "from to", (c, q) => c.Deliveries(q)),
        new("status", "Each source's and stage's last success and lag.", "", (c, _) => c.Parts()),
    ];

    public DateTimeZone Zone => settings.Timezone;

    public Table Run(Report report, IEnumerable<(string Key, string[] Texts)> given, Action<Query>? check = null)
    {
        if (given.Select(pair => pair.Key).Except(report.Parameters).FirstOrDefault() is { } stray)
        {
            throw new InputException(
                $"{report.Name} does not take `{Feeds.Tables.Sheet.Excerpt(stray)}`. It takes: {string.Join(", ", report.Parameters.Append("format"))}."
            );
        }
        var query = Arguments.Apply(new Query(), given);
        check?.Invoke(query);
        return report.Make(this, query);
    }

    public List<StationView> Chosen(Query query) =>
        query.Site is ["*"]
            ? [.. stations.All()]
            :
            [
                .. query
                    .Site.SelectMany(text => stations.Has(text) ? [text] : text.Split(','))
                    .Distinct()
                    .Select(stations.Get),
            ];

    public IEnumerable<Alert> Alerts(Query query)
    {
        var ids = Chosen(query).Select(site => site.Point.Id).ToHashSet();
        return settings
            .Basins.SelectMany(basin => store.Read(basin.Id, session => Alert.All(session).ToList()))
            .Where(alert => query.Site.Count == 0 || ids.Contains(alert.Subject.Id));
    }

    private static Table Duration(StationView site, Query query) =>
        query is { From: null, To: null, Months: [] } ? StationReports.Duration(site, query.Period ?? "rolling")
        : query.Period is null ? StationReports.Duration(site.CurveOver(query.Range(), query.Months))
        : throw new InputException("Give either `period`, or `from`, `to` and `months`.");

    private Table Each(Query query, Func<StationView, Table> report, bool plantsOnly = false) =>
        Chosen(query).FindAll(site => !(plantsOnly && query.Site is ["*"] && site.State.Plant is null))
            is [_, ..] chosen
            ? Table.BySite(chosen.ConvertAll(site => (site.Point.Id, report(site))))
            : throw new InputException("Say which `site`; the report `sites` lists them.");

    private Table Sites() => SiteList.Of(stations.All(), status);

    private Table<PartStatus> Parts() => ServiceReports.Status(status.All());

    private Table Deliveries(Query query) =>
        ServiceReports.Deliveries(
            settings.Basins.SelectMany(basin =>
                store.Read(basin.Id, session =>
                    new[] { StoreKeys.Sent, StoreKeys.Outbox }
                        .SelectMany(folder => Delivery.In(session, folder))
                        .ToList()
                )
            ),
            query.Range()
        );
}
