using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>Where one diversion takes and returns its water, and so which stations lose or gain it.</summary>
internal sealed class DiversionRoute(Basin basin, DiversionSettings settings)
{
    public DiversionSettings Settings => settings;

    public string Id { get; } = basin.Settings.DiversionId(settings);

    /// <summary>Null for water from outside the basin.</summary>
    public Station? Intake { get; } = settings.From is null ? null : basin.Station(basin.Settings.IntakeId(settings));

    /// <summary>The site at whose intake the water is taken. That site still has it.</summary>
    public SiteSettings? Site { get; } = basin.Settings.Sites.FirstOrDefault(site => site.Id == settings.From?.Id);

    private Station? Return { get; } = basin.Settings.ReturnId(settings) is { } id ? basin.Station(id) : null;

    /// <summary>A basin's diversions, each after those that change the flow at its intake.</summary>
    /// <exception cref="InputException">Water would go round in a circle.</exception>
    public static List<DiversionRoute> UpstreamFirst(Basin basin)
    {
        var waiting = basin.Settings.Diversions.Select(diversion => new DiversionRoute(basin, diversion)).ToList();
        if (waiting.Find(route => route.ReturnsAboveItsIntake) is { } uphill)
        {
            throw uphill.Settings.Location.Error(
                "this diversion returns its water above the place where it takes it. Swap `from` and `to`."
            );
        }
        var ordered = new List<DiversionRoute>();
        while (waiting.Count > 0)
        {
            var next = waiting.Find(route => !waiting.Exists(other => other != route && other.ComesBefore(route)))
                ?? throw waiting[0]
                    .Settings.Location.Error(
                        "these diversions carry water round in a circle. Check each `from` and `to`."
                    );
            ordered.Add(next);
            waiting.Remove(next);
        }
        return ordered;
    }

    public bool TakesFrom(Station station) => PassesIntake(station) && !PassesReturn(station);

    public bool GivesTo(Station station) => PassesReturn(station) && !PassesIntake(station) && station.Id != Site?.Id;

    /// <summary>Says which sites and gauges it affects, so that a wrong place shows at once.</summary>
    public string Describe()
    {
        string Names(Func<Station, bool> holds) =>
            string.Join(
                ", ",
                basin.PointStations.Where(holds).Select(station => station.Id).DefaultIfEmpty("no site or gauge")
            );

        return $"takes water from {Names(TakesFrom)}, and brings water to {Names(GivesTo)}";
    }

    private bool ReturnsAboveItsIntake =>
        Intake is not null && Return is not null && IsAtOrBelow(Intake, Return) && !IsAtOrBelow(Return, Intake);

    /// <summary>Diversions from one place take in the order of the list, but those from a site take last.</summary>
    private bool ComesBefore(DiversionRoute other)
    {
        if (other.Intake is not { } intake)
        {
            return false;
        }
        var sharesIntake = Intake is not null && IsAtOrBelow(intake, Intake) && IsAtOrBelow(Intake, intake);
        return sharesIntake ? Site is null && other.Site is not null : TakesFrom(intake) || GivesTo(intake);
    }

    private bool PassesIntake(Station station) =>
        Intake is not null && IsAtOrBelow(station, Intake) && station.Id != Site?.Id;

    /// <summary>
    /// Where a plant's intake and its outfall cannot be told apart, only the named station lies below both.
    /// </summary>
    private bool PassesReturn(Station station)
    {
        if (Return is null || !IsAtOrBelow(station, Return))
        {
            return false;
        }
        var isInDepletedReach = Site is not null && Intake is not null && IsAtOrBelow(Intake, station);
        return station == Return || !isInDepletedReach;
    }

    /// <summary>
    /// Within one reach, as in a basin without terrain, the station with the larger area is the lower.
    /// </summary>
    private bool IsAtOrBelow(Station lower, Station upper) =>
        lower.Reach == upper.Reach
            ? lower.AreaKm2 >= upper.AreaKm2
            : basin.Catchment.Tree.DrainsThrough(upper.Reach, lower.Reach);
}
