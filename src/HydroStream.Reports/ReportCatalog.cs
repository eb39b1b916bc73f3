using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Tables;
using HydroStream.Forecasting.Verification;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>Lists and runs every report, so that the command line and the API cannot drift apart.</summary>
/// <remarks>
/// To add a report, write a method that returns its <see cref="Table"/>, as in <see cref="StationReports"/>, and add an
/// entry to <see cref="All"/>. If it needs a new parameter, add a property to <see cref="Query"/>. The `export`
/// command, the API's route and the OpenAPI document are made from the entry.
/// </remarks>
internal sealed class ReportCatalog(
    LiveSettings liveSettings,
    Store store,
    StationDirectory stations,
    ServiceStatus status,
    FleetPower fleet
)
{
    public static IReadOnlyList<Report> All { get; } =
    [
        new Report(
            Name: "sites",
            Description: "Every site and gauge, with its size, its latest hour and its coming energy.",
            Parameters: [],
            Create: (catalog, _) => catalog.Sites()
        ),
        new Report(
            Name: "history",
            Description: "Past flow and power, by the hour or by local day, month or year.",
            Parameters: ["site", "from", "to", "step"],
            Create: (catalog, query) => catalog.ForEachSite(query, site => catalog.History(site, query))
        ),
        new Report(
            Name: "forecast",
            Description: "The current forecast, or the one of an earlier time.",
            Parameters: ["site", "issued"],
            Create: (catalog, query) =>
                catalog.WithFreshness(query, catalog.ForEachSite(query, site => Forecast(site, query)))
        ),
        new Report(
            Name: "forecasts",
            Description: "Every forecast issued in a period, as it was issued.",
            Parameters: ["site", "from", "to"],
            Create: (catalog, query) =>
                catalog.ForEachSite(query, site => StationReports.Forecasts(site, query.Range()))
        ),
        new Report(
            Name: "energy",
            Description: "The forecast's energy by local day.",
            Parameters: ["site"],
            Create: (catalog, query) => catalog.WithFreshness(query, catalog.ForEachSite(query, StationReports.Energy))
        ),
        new Report(
            Name: "fleet",
            Description: "The total power of the built plants over the last week and the forecast, with its band.",
            Parameters: [],
            Create: (catalog, _) => catalog.Fleet()
        ),
        new Report(
            Name: "catchment",
            Description: "The temperature and the modelled snow above a site, past and forecast.",
            Parameters: ["site", "from", "to"],
            Create: (catalog, query) =>
                catalog.ForEachSite(query, site => StationReports.Catchment(site, query.Range()))
        ),
        new Report(
            Name: "year",
            Description: "The daily flow of the last twelve months, beside the usual range of each day.",
            Parameters: ["site"],
            Create: (catalog, query) => catalog.ForEachSite(query, YearReport.Of)
        ),
        new Report(
            Name: "outlook",
            Description: "Flow and energy in each of the six coming months, beside the usual.",
            Parameters: ["site"],
            Create: (catalog, query) => catalog.Outlook(query)
        ),
        new Report(
            Name: "schedule",
            Description: "A local day's power in quarter hours; with a pond or prices, the plan that earns the most.",
            Parameters: ["site", "day", "quantile", "step", "unit", "total"],
            Create: (catalog, query) => catalog.Schedule(query)
        ),
        new Report(
            Name: "losses",
            Description: "Metered against available energy, with the difference by cause.",
            Parameters: ["site", "from", "to", "step"],
            Create: (catalog, query) => catalog.Losses(query)
        ),
        new Report(
            Name: "maintenance",
            Description: "The consecutive hours of the forecast that lose the least money, or else energy.",
            Parameters: ["site", "hours", "working_hours", "weekdays"],
            Create: (catalog, query) =>
                catalog.WithFreshness(
                    query,
                    catalog.ForEachPlant(query, site => OperationsReports.Maintenance(site, query))
                )
        ),
        new Report(
            Name: "duration",
            Description: "The duration curves of flow and power, over any period or season.",
            Parameters: ["site", "period", "from", "to", "months"],
            Create: (catalog, query) => catalog.ForEachSite(query, site => Duration(site, query))
        ),
        new Report(
            Name: "spells",
            Description: "Runs of local days with low flow.",
            Parameters: ["site", "from", "to", "below_m3s", "below_q"],
            Create: (catalog, query) => catalog.ForEachSite(query, site => HistoryReports.Spells(site, query))
        ),
        new Report(
            Name: "statistics",
            Description: "Mean flow, 7Q10, energy and capacity factor.",
            Parameters: ["site", "from", "to"],
            Create: (catalog, query) =>
                catalog.ForEachSite(query, site => HistoryReports.Statistics(site, query.Range(catalog.Zone)))
        ),
        new Report(
            Name: "readings",
            Description: "A gauge's flows or a meter's power, with their quality.",
            Parameters: ["site", "from", "to"],
            Create: (catalog, query) => catalog.ForEachSite(query, site => StationReports.Readings(site, query.Range()))
        ),
        new Report(
            Name: "skill",
            Description: "How the last 30 days' forecasts fared against the readings.",
            Parameters: ["site"],
            Create: (catalog, query) => catalog.ForEachSite(query, Skill)
        ),
        new Report(
            Name: "alerts",
            Description: "Every step of every alert.",
            Parameters: ["site", "from", "to"],
            Create: (catalog, query) => catalog.AlertHistory(query)
        ),
        new Report(
            Name: "deliveries",
            Description: "Every message, sent or owed.",
            Parameters: ["from", "to"],
            Create: (catalog, query) => catalog.Deliveries(query)
        ),
        new Report(
            Name: "status",
            Description: "Each source's and stage's last success and lag.",
            Parameters: [],
            Create: (catalog, _) => catalog.Status()
        ),
    ];

    public DateTimeZone Zone => liveSettings.Current.Timezone;

    /// <param name="report">The report to run.</param>
    /// <param name="given">The parameters, as the user wrote them.</param>
    /// <param name="check">May refuse the parsed query by throwing.</param>
    public Table Run(Report report, IEnumerable<GivenArgument> given, Action<Query>? check = null)
    {
        var unknownKey = given.Select(pair => pair.Key).Except(report.Parameters).FirstOrDefault();
        if (unknownKey is not null)
        {
            var knownKeys = string.Join(", ", report.Parameters.Append("format"));
            throw new InputException(
                $"{report.Name} does not take `{Feeds.Tables.Sheet.Excerpt(unknownKey)}`. It takes: {knownKeys}."
            );
        }
        var query = ArgumentBinder.Apply(new Query(), given);
        check?.Invoke(query);
        var table = report.Create(this, query);
        table.Zone = query.Timezone;
        return table;
    }

    /// <summary>Returns the sites and gauges that a query names.</summary>
    public List<StationView> SelectedStations(Query query)
    {
        if (AsksForAllSites(query))
        {
            return [.. stations.All()];
        }

        // An id may itself contain a comma, so only text that is not an id is split.
        var ids = query.Site.SelectMany(text => stations.Has(text) ? [text] : text.Split(','));
        return [.. ids.Distinct().Select(stations.Get)];
    }

    /// <summary>Returns the alerts of the sites that a query names, or all alerts if it names none.</summary>
    public IEnumerable<Alert> Alerts(Query query)
    {
        var ids = SelectedStations(query).Select(site => site.Point.Id).ToHashSet();
        var alerts = liveSettings.Current.Basins.SelectMany(basin =>
            store.Read(basin.Id, session => Alert.All(session).ToList())
        );
        return alerts.Where(alert => query.Site.Count == 0 || ids.Contains(alert.Subject.Id));
    }

    private static bool AsksForAllSites(Query query) => query.Site is ["*"];

    private Table ForEachSite(Query query, Func<StationView, Table> createTable) =>
        Concatenate(SelectedStations(query), createTable);

    private Table ForEachPlant(Query query, Func<StationView, Table> createTable) =>
        Concatenate(SelectedPlants(query), createTable);

    /// <summary>Works like <see cref="SelectedStations"/>, except that * leaves out stations without a plant.</summary>
    private List<StationView> SelectedPlants(Query query) =>
        SelectedStations(query).FindAll(site => site.State.Plant is not null || !AsksForAllSites(query));

    private static List<StationView> RequireAny(List<StationView> sites) =>
        sites.Count > 0 ? sites : throw new InputException("Say which `site`; the report `sites` lists them.");

    private static Table Concatenate(List<StationView> sites, Func<StationView, Table> createTable) =>
        Table.BySite(RequireAny(sites).ConvertAll(site => new SiteTable(site.Point.Id, createTable(site))));

    /// <summary>Adds the `stale` column and its warnings. A forecast of an earlier time is old on purpose.</summary>
    private Table WithFreshness(Query query, Table bySite)
    {
        var sites = query.Issued is null ? SelectedStations(query) : [];
        var reasons = status.WhyStale(sites);
        var table = bySite.WithText("stale", row => reasons.GetValueOrDefault($"{row[^1]}"));
        table.Warnings.AddRange(StaleWarnings(sites, reasons));
        return table;
    }

    private static IEnumerable<string> StaleWarnings(List<StationView> sites, Dictionary<string, string> reasons) =>
        sites
            .Where(site => reasons.ContainsKey(site.Point.Id))
            .DistinctBy(site => site.Basin.Id)
            .Select(site => $"{site.Basin.Id}: this forecast is stale. {reasons[site.Point.Id]}.");

    private Table Schedule(Query query)
    {
        // A total that lacked a plant would pass for the whole, so a built plant without results is an error.
        var built = liveSettings.Current.Basins.SelectMany(basin => basin.Sites).Where(site => site.IsBuilt);
        var totalsAll = query.Total && (query.Site.Count == 0 || AsksForAllSites(query));
        var plants = RequireAny(totalsAll ? [.. built.Select(site => stations.Get(site.Id))] : SelectedPlants(query));
        var reasons = status.WhyStale(plants);
        var table = OperationsReports.Schedule(plants, query, reasons);
        table.Warnings.AddRange(StaleWarnings(plants, reasons));
        var failures = plants
            .DistinctBy(plant => plant.Basin.Id)
            .Select(plant => plant.Read(session => CalibrationVerdict.Failure(session, plant.Basin)));
        table.Warnings.AddRange(failures.OfType<string>());
        return table;
    }

    private Table Losses(Query query)
    {
        var sites = SelectedStations(query);
        var metered = sites.FindAll(site => site.Point is SiteSettings { Meter: not null });
        var listed = AsksForAllSites(query) && metered.Count > 0 ? metered : sites;
        return Concatenate(listed, site => LossReport.Of(site, query.Range(Zone), query.Step ?? CalendarStep.Day));
    }

    private Table Fleet() => StationReports.Fleet(fleet.Hours());

    private Table Sites() => SiteList.Of(stations.All(), status);

    private Table Outlook(Query query)
    {
        // One basin with a short record must not keep the others from a list of all.
        var sites = SelectedStations(query);
        var listed = AsksForAllSites(query) ? sites.FindAll(site => OutlookReports.WhyNone(site) is null) : [];
        var table = WithFreshness(query, Concatenate(listed.Count > 0 ? listed : sites, OutlookReports.Outlook));
        table.Warnings.AddRange(OutlookReports.Warnings(sites));
        return table;
    }

    private Table History(StationView site, Query query) =>
        query.Step is { } step and not CalendarStep.Hour
            ? HistoryReports.ByStep(site, query.Range(Zone), step)
            : StationReports.History(site, query.Range());

    private static Table Forecast(StationView site, Query query) =>
        query.Issued is { } issued
            ? StationReports.Issued(site, Hour.Containing(issued.ToDateTimeOffset(query.Timezone ?? DateTimeZone.Utc)))
            : StationReports.Forecast(site);

    private static Table Duration(StationView site, Query query)
    {
        if (query is { From: null, To: null, Months: [] })
        {
            return StationReports.Duration(site, query.Period ?? "rolling");
        }
        if (query.Period is not null)
        {
            throw new InputException("Give either `period`, or `from`, `to` and `months`.");
        }
        return StationReports.Duration(site.CurveOver(query.Range(), query.Months));
    }

    private static Table<Score> Skill(StationView site)
    {
        var skill = site.Read(session => LiveScores.Of(session, site.Basin, site.Station, site.State.History.End));
        return SkillReports
            .Scores(skill.Scores)
            .Text("weather", _ => skill.UsesPerfectWeather ? "perfect" : "forecast")
            .Number("climatology_mae_m3s", score =>
                skill.ClimatologyMaeM3s.GetValueOrDefault(score.LeadHours, double.NaN)
            );
    }

    private Table AlertHistory(Query query) => ServiceReports.Alerts(Alerts(query), query.Range());

    private Table Deliveries(Query query)
    {
        var deliveries = liveSettings.Current.Basins.SelectMany(basin => store.Read(basin.Id, ReadDeliveries));
        return ServiceReports.Deliveries(deliveries, query.Range());
    }

    private static List<Delivery> ReadDeliveries(Session session) =>
        [.. Delivery.In(session, StoreKeys.Sent), .. Delivery.In(session, StoreKeys.Outbox)];

    private Table<PartStatus> Status() => ServiceReports.Status(status.All());
}
