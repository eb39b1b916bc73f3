using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>The wetness of each zone whose mean is known, and what the owner must be told about that.</summary>
internal sealed record BasinBalance(List<ZoneWetness> Zones, List<string> Warnings);

/// <summary>Sets a basin's water balance from its sites' `mean_flow_m3s` and `annual_energy_mwh`.</summary>
/// <param name="basin">The basin.</param>
/// <param name="weather">Its weather.</param>
/// <param name="years">The years whose mean is to be the known one.</param>
/// <param name="assumed">The parameters before the adjustment.</param>
internal sealed class KnownMeans(Basin basin, BasinWeather weather, HourRange years, ModelParameters assumed)
{
    private const double KwhPerMwh = 1000;

    /// <summary>A known figure that the model misses by more than this share is reported.</summary>
    private const double ToleratedMissShare = 0.1;

    private readonly List<string> _warnings = [];

    private ReachTree Tree => basin.Catchment.Tree;

    private IReadOnlyList<HourRange> Guessed =>
        field ??= GuessedHours
            .Of(new LongGaps(weather, basin.Settings.Model).In(years), years, spinsUp: true, basin.Settings.Model)
            .Ranges;

    /// <summary>A signature of the known figures, and of the settings by which they are turned into wetness.</summary>
    public static string Signature(Basin basin) =>
        basin.Settings.Diversions.Count > 0 ? basin.WithWaterUse(SignFigures(basin)) : SignFigures(basin);

    private static string SignFigures(Basin basin) =>
        DocumentJson.Signature(
            ModelSetup.WithFixedValues(basin, new ModelParameters(), gauge: null),
            SitesThatKnow(basin)
                .Select(site =>
                    new object?[]
                    {
                        basin.Station(site.Id).Reach,
                        basin.Station(site.Id).AreaKm2,
                        site.MeanFlowM3s,
                        site.AnnualEnergyMwh,
                        site.AnnualEnergyMwh is null ? null : PlantOf(basin, site),
                    }
                )
        );

    /// <summary>
    /// Goes downstream, so that each zone makes up what the known rivers above it leave to be explained.
    /// </summary>
    public BasinBalance Balance()
    {
        var zones = new List<ZoneWetness>();
        var zoneM3s = new Dictionary<int, double>();
        foreach (
            var sites in SitesThatKnow(basin).GroupBy(site => basin.Station(site.Id).Reach).OrderBy(sites => sites.Key)
        )
        {
            var reach = sites.Key;
            var whole = BalanceOf(unit => Tree.DrainsThrough(unit, reach));
            var wholeM3s = whole.MeanFlowM3s();
            var wetness = sites.Average(site => WetnessOf(site, whole, wholeM3s));
            var ownM3s = wholeM3s.At(wetness);

            var above = zones.ConvertAll(zone => zone.Reach).FindAll(upper => Tree.DrainsThrough(upper, reach));
            if (above.Count > 0)
            {
                bool IsOwn(int unit) =>
                    Tree.DrainsThrough(unit, reach) && !above.Exists(upper => Tree.DrainsThrough(unit, upper));

                var own = BalanceOf(IsOwn).MeanFlowM3s();
                var aboveM3s = above.Sum(upper => zoneM3s[upper]);
                var wantedM3s = ownM3s;
                wetness = own.WetnessFor(wantedM3s - aboveM3s);
                ownM3s = own.At(wetness);
                if (Misses(aboveM3s + ownM3s, wantedM3s))
                {
                    _warnings.Add(
                        $"the known mean of {sites.First().Id} does not agree with those of the sites above it. "
                            + "Check them all."
                    );
                }
            }
            zones.Add(new ZoneWetness(reach, wetness));
            zoneM3s[reach] = ownM3s;
        }
        return new BasinBalance(zones, _warnings);
    }

    private static IEnumerable<SiteSettings> SitesThatKnow(Basin basin) =>
        basin.Settings.Sites.Where(site => site.KnowsMean);

    /// <summary>A usual year has none of the outages that are planned for particular days.</summary>
    private static Plant PlantOf(Basin basin, SiteSettings site) =>
        site.ToPlant(basin.Calendar.Zone) with
        {
            Outages = [],
        };

    private static bool Misses(double modelled, double known) =>
        Math.Abs(modelled - known) > ToleratedMissShare * known;

    private WaterBalance BalanceOf(Func<int, bool> includes) =>
        new(
            LumpedWeather.Read(weather, basin, years, includes),
            wetness => ModelSetup.WithFixedValues(basin, WaterBalance.Wetter(assumed, wetness), gauge: null),
            Guessed
        );

    /// <summary>
    /// The mean flow decides where both are known, because a plant's energy depends on its upkeep too.
    /// </summary>
    private double WetnessOf(SiteSettings site, WaterBalance balance, WetnessCurve reachM3s)
    {
        var station = basin.Station(site.Id);
        var areaShare = station.AreaKm2 / Tree.DrainedKm2[station.Reach];
        double? wetness = null;
        if (site.MeanFlowM3s is { } knownM3s)
        {
            wetness = reachM3s.WetnessFor(knownM3s / areaShare);
            var modelledM3s = reachM3s.At(wetness.Value) * areaShare;
            if (Misses(modelledM3s, knownM3s))
            {
                _warnings.Add(
                    $"`mean_flow_m3s` of {site.Id} is {knownM3s:0.###}, but the nearest that the model can come on "
                        + $"this area and weather is {modelledM3s:0.###} m³/s. Check the figure, its unit and the area."
                );
            }
        }
        if (site.AnnualEnergyMwh is { } knownMwh)
        {
            var energyMwh = AnnualEnergyMwh(site, balance, (float)areaShare);
            wetness ??= energyMwh.WetnessFor(knownMwh);
            var modelledMwh = energyMwh.At(wetness.Value);
            if (Misses(modelledMwh, knownMwh))
            {
                var reason = site.MeanFlowM3s is null
                    ? "the nearest that the model can come is"
                    : "its `mean_flow_m3s` gives";
                _warnings.Add(
                    $"`annual_energy_mwh` of {site.Id} is {knownMwh:0.#}, but {reason} {modelledMwh:0.#} MWh. "
                        + "Check the figure, its unit, the area and the plant's settings."
                );
            }
        }
        return wetness ?? 0;
    }

    private WetnessCurve AnnualEnergyMwh(SiteSettings site, WaterBalance balance, float areaShare)
    {
        var curve = new PowerCurve(PlantOf(basin, site), basin.Calendar.MonthOf);
        var diversions = new BasinDiversions(basin, DivertedFlows.Unmeasured);

        HourlySeries PowerKw(HourlySeries reachM3s)
        {
            var naturalM3s = new HourlySeries(
                reachM3s.Range.Start,
                Array.ConvertAll(reachM3s.Values, flowM3s => flowM3s * areaShare)
            );
            return curve.ToPowerSeries(diversions.RealM3s(basin.Station(site.Id), naturalM3s));
        }

        var meanKw = balance.MeanOf(PowerKw);
        return meanKw with { Means = Array.ConvertAll(meanKw.Means, powerKw => powerKw * Hour.PerYear / KwhPerMwh) };
    }
}
