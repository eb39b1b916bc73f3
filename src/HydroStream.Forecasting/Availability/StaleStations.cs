using HydroStream.Forecasting.Freshness;

namespace HydroStream.Forecasting.Availability;

/// <summary>Gives stations the verdict on their basin's freshness.</summary>
internal static class StaleStations
{
    /// <summary>The reason for each station that is not fresh, by its id.</summary>
    public static Dictionary<string, string> Reasons(IEnumerable<StationView> stations, BasinFreshness freshness)
    {
        var reasons = new Dictionary<string, string>();
        foreach (var basinStations in stations.GroupBy(station => station.Basin.Id))
        {
            var first = basinStations.First();
            if (first.Read(session => freshness.WhyStale(first.Basin, session)) is not { } reason)
            {
                continue;
            }
            foreach (var station in basinStations)
            {
                reasons[station.Point.Id] = reason;
            }
        }
        return reasons;
    }
}
