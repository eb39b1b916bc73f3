using HydroStream.Configuration;
using HydroStream.Feeds.Gauges;

namespace HydroStream.Forecasting.Basins;

/// <summary>Slows the pulls of a configuration's USGS gauges so that together they stay within the quota.</summary>
internal static class UsgsRhythm
{
    /// <summary>The rest of the quota is left for further pages, first histories, retries and restarts.</summary>
    private const double ScheduledShare = 0.5;

    /// <summary>Gauges without an `every` keep this share of the quota, however much the others take.</summary>
    private const double MinShare = 0.1;

    /// <summary>Gives the shortest time between the pulls of each gauge that has no `every` of its own.</summary>
    /// <param name="apiKey">The key whose quota is shared; null for the gauges that have none.</param>
    /// <param name="configuration">Holds the gauges of all basins.</param>
    public static TimeSpan ShortestInterval(string? apiKey, Settings configuration)
    {
        var gauges = configuration
            .Basins.SelectMany(basin => basin.GaugesAndMeters)
            .Where(gauge => gauge.Provider == GaugeProvider.Usgs && gauge.ApiKey == apiKey)
            .ToList();
        var quotaPerHour = UsgsQuota.RequestsPerHour(apiKey);
        var takenPerHour = gauges.Sum(gauge => TimeSpan.FromHours(1) / gauge.Every ?? 0);
        var leftPerHour = Math.Max(ScheduledShare * quotaPerHour - takenPerHour, MinShare * quotaPerHour);
        var sharingCount = gauges.Count(gauge => gauge.Every is null);
        return TimeSpan.FromMinutes(Math.Ceiling(sharingCount * TimeSpan.MinutesPerHour / leftPerHour));
    }
}
