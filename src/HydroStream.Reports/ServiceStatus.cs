using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Calibration;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Housekeeping;
using HydroStream.Storage;

namespace HydroStream.Reports;

/// <summary>How the whole service stands: every basin's sources and stages, the queues and the configuration.</summary>
internal sealed class ServiceStatus(
    Store store,
    BasinCatalog basins,
    BasinFreshness freshness,
    LiveSettings liveSettings,
    QueueStatusReader readQueues
)
{
    public List<PartStatus> Sources() =>
        [.. basins.All.SelectMany(basin => store.Read(basin.Id, session => freshness.SourcesOf(basin, session)))];

    /// <summary>Every stage and queue, each stale forecast, and an edit that is not in force.</summary>
    public List<PartStatus> Stages()
    {
        var stages = liveSettings.Current.Basins.SelectMany(basin => store.Read(basin.Id, freshness.StagesOf));
        List<PartStatus> parts = [.. stages, .. StaleForecasts(), .. readQueues(), .. StoreStatus()];
        if (liveSettings.Problem is { } problem)
        {
            parts.Add(PartStatus.OfService("configuration", problem));
        }
        return parts;
    }

    public List<PartStatus> All() => [.. Sources(), .. Stages(), .. Calibrations()];

    /// <summary>Says why a basin's forecast is not fresh, or returns null if it is.</summary>
    public string? WhyStale(Basin basin) => store.Read(basin.Id, session => freshness.WhyStale(basin, session));

    /// <summary>The links that belong in the credits.</summary>
    public List<Feeds.CreditLink> CreditLinks()
    {
        var text = string.Join(' ', Credits());
        return [.. Feeds.Credits.Links.Where(link => text.Contains(link.Text, StringComparison.Ordinal))];
    }

    /// <summary>The reason for each station that is not fresh, by its id.</summary>
    public Dictionary<string, string> WhyStale(IEnumerable<StationView> stations) =>
        StaleStations.Reasons(stations, freshness);

    /// <summary>The credit and terms of each provider in use.</summary>
    public List<string> Credits()
    {
        var providers = new List<string>();
        foreach (var basin in liveSettings.Current.Basins)
        {
            providers.AddRange(basin.Sources.Select(source => source.Provider.ToKebabCase()));
            providers.AddRange(basin.Gauges.Select(gauge => gauge.Provider.ToKebabCase()));
            providers.AddRange(
                basin.Sites.Select(site => liveSettings.Current.PricesOf(site)?.Provider.ToKebabCase() ?? "")
            );
        }
        var credits = providers.Select(provider => Feeds.Credits.ByProvider.GetValueOrDefault(provider));
        var tileFolders = liveSettings.Current.Basins.Select(basin => basin.Terrain.TileFolder).OfType<string>();
        var notices = tileFolders.Distinct().SelectMany(Feeds.Dem.CopernicusTiles.Notices);
        return [.. credits.OfType<string>().Concat(notices).Distinct()];
    }

    /// <summary>
    /// The store is listed only while it refuses this process's work, or holds data under ids that are no longer
    /// configured. Such data stop nothing, so they are only a warning.
    /// </summary>
    private List<PartStatus> StoreStatus()
    {
        var problem = store.Refusal?.Message;
        var warnings = Orphans.Warnings(store, liveSettings.Current);
        var isWorthListing = problem is not null || warnings.Count > 0;
        return isWorthListing ? [PartStatus.OfService("store", problem) with { Warnings = warnings }] : [];
    }

    private IEnumerable<PartStatus> Calibrations() =>
        basins
            .All.Select(basin => store.Read(basin.Id, session => CalibrationVerdict.StatusOf(session, basin)))
            .OfType<PartStatus>();

    private IEnumerable<PartStatus> StaleForecasts()
    {
        foreach (var basin in basins.All)
        {
            if (WhyStale(basin) is { } reason)
            {
                yield return PartStatus.OfStaleForecast(basin.Id, reason);
            }
        }
    }
}
