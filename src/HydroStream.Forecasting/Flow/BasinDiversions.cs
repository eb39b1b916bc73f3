using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Routing;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// Moves water as a basin's diversions do. The model, its calibration and its correction all work on the natural flow,
/// so readings are turned into that on the way in, and flows into the real one on the way out. It is not thread-safe.
/// </summary>
internal sealed class BasinDiversions(Basin basin, DivertedFlows measured)
{
    private readonly List<DiversionRoute> _routes = DiversionRoute.UpstreamFirst(basin);
    private readonly Dictionary<Station, DivertedPlace?> _placeByStation = [];

    /// <summary>Turns natural flows into real ones, in place.</summary>
    /// <param name="flowsM3s">
    /// A series for each of the catchment's stations, all with the same hours and columns.
    /// </param>
    public void Apply(IReadOnlyList<HourlySeries> flowsM3s)
    {
        if (_routes.Count == 0)
        {
            return;
        }
        var touched = basin
            .Catchment.Stations.Where(station => IsDiverted(station) || Intakes.Contains(station))
            .ToList();
        var transfers = TransfersAmong(touched);
        var series = touched.ConvertAll(station => flowsM3s[basin.IndexOf(station)]);
        var hourM3s = new double[touched.Count];
        for (var i = 0; i < series[0].Values.Length; i++)
        {
            for (var place = 0; place < hourM3s.Length; place++)
            {
                hourM3s[place] = series[place].Values[i];
            }
            var hour = HourRange.From(series[0].Range.Start + i / series[0].Columns, hours: 1);
            transfers.ForEach(transfer => transfer.Apply(hourM3s, hour));
            for (var place = 0; place < hourM3s.Length; place++)
            {
                series[place].Values[i] = (float)hourM3s[place];
            }
        }
    }

    /// <summary>The real flow at one station from its natural flow alone.</summary>
    public HourlySeries RealM3s(Station station, HourlySeries naturalM3s) =>
        PlaceOf(station)?.RealM3s(naturalM3s) ?? naturalM3s;

    /// <summary>Converts flows at a station; null if no diversion touches it.</summary>
    public DivertedPlace? PlaceOf(Station station)
    {
        if (!_placeByStation.TryGetValue(station, out var place))
        {
            List<Station> places = [station, .. Intakes.Where(intake => intake != station)];
            place = IsDiverted(station)
                ? new DivertedPlace(TransfersAmong(places), places.ConvertAll(one => one.AreaKm2))
                : null;
            _placeByStation[station] = place;
        }
        return place;
    }

    private IEnumerable<Station> Intakes => _routes.Select(route => route.Intake).OfType<Station>();

    private bool IsDiverted(Station station) =>
        _routes.Exists(route => route.TakesFrom(station) || route.GivesTo(station));

    private List<Transfer> TransfersAmong(List<Station> places)
    {
        int[] Where(Func<Station, bool> holds) =>
            [.. Enumerable.Range(0, places.Count).Where(place => holds(places[place]))];

        return _routes.ConvertAll(route => new Transfer(
            Intake: route.Intake is { } intake ? places.IndexOf(intake) : null,
            Losing: Where(route.TakesFrom),
            Gaining: Where(route.GivesTo),
            WantedM3s: RuleOf(route)
        ));
    }

    private Func<double, HourRange, double> RuleOf(DiversionRoute route)
    {
        var curve = route is { Settings.IsThroughPlant: true, Site: { } site } ? basin.CurveOf(site) : null;
        return (riverM3s, hours) =>
        {
            var takenM3s = measured.TakenM3s(route.Id, hours);
            if (!double.IsNaN(takenM3s))
            {
                return takenM3s;
            }
            return curve is null ? WantedM3s(route, riverM3s, hours.Start) : TurbineM3s(curve, riverM3s, hours.Start);
        };
    }

    private double WantedM3s(DiversionRoute route, double riverM3s, Hour hour)
    {
        var settings = route.Settings;
        var spareM3s = Math.Max(riverM3s - settings.LeaveM3s, 0);
        var mostM3s = settings.FlowM3s switch
        {
            [] => settings.Share is null ? 0 : double.PositiveInfinity,
            [var fixedM3s] => fixedM3s,
            var monthlyM3s => monthlyM3s[basin.Calendar.MonthOf(hour) - 1],
        };
        return Math.Min(Math.Min(mostM3s, spareM3s), (settings.Share ?? 1) * riverM3s);
    }

    private static double TurbineM3s(PowerCurve curve, double riverM3s, Hour hour) =>
        curve.At(riverM3s, hour).PowerKw > 0
            ? Math.Min(curve.UsableM3s(riverM3s, hour), curve.InService(hour).RatedM3s)
            : 0;
}
