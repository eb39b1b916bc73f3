using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>A basin ready for work: its settings and its processed terrain.</summary>
internal sealed record Basin(Settings Configuration, BasinSettings Settings, Catchment Catchment)
{
    private readonly Dictionary<string, int> _indexOf = Catchment
        .Stations.Index()
        .ToDictionary(station => station.Item.Id, station => station.Index);

    private readonly ConcurrentDictionary<string, double> _capacityKwBySite = new();

    public string Id => Settings.Id;

    public LocalCalendar Calendar { get; } = new(Configuration.Timezone);

    public Climate Climate => new(Catchment.Centre, Settings.AnnualPetMm ?? BasinSettings.DefaultAnnualPetMm);

    public IReadOnlyList<ConfiguredSource> Sources => field ??= ConfiguredSource.AllOf(Settings, Configuration);

    /// <summary>Changes when the stages would give other results from the same stored input.</summary>
    public string SettingsSignature =>
        field ??= WithWaterUse(ResultSettings.Signature(Configuration, Settings, Catchment));

    /// <summary>The stations of the sites and gauges, without the diversions' junctions that follow them.</summary>
    public IReadOnlyList<Station> PointStations => field ??= [.. Settings.Points.Select(point => Station(point.Id))];

    /// <summary>A new power curve of a site's plant as it is configured.</summary>
    public PowerCurve CurveOf(SiteSettings site) => new(site.ToPlant(Calendar.Zone), Calendar.MonthOf);

    public double CapacityKw(SiteSettings site) => _capacityKwBySite.GetOrAdd(site.Id, _ => CurveOf(site).CapacityKw);

    /// <summary>A signature that also changes with the basin's ponds and diversions.</summary>
    public string WithWaterUse(string signature) => WaterUseSignature.Extend(signature, Settings, Calendar.Zone);

    public Station Station(string id) => Catchment.Stations[_indexOf[id]];

    public int IndexOf(Station station) => _indexOf[station.Id];

    /// <summary>Runs a model for the stations' reaches, and scales each flow to its station's own area.</summary>
    public HourlySeries[] RunToStations(HourRange hours, Action<int[], HourlySeries[]> run)
    {
        HourlySeries[] flowM3s = [.. Catchment.Stations.Select(_ => new HourlySeries(hours))];
        run([.. Catchment.Stations.Select(station => station.Reach)], flowM3s);
        foreach (var (station, series) in Catchment.Stations.Zip(flowM3s))
        {
            var share = (float)(station.AreaKm2 / Catchment.Tree.DrainedKm2[station.Reach]);
            if (share == 1)
            {
                continue;
            }
            foreach (ref var value in series.Values.AsSpan())
            {
                value *= share;
            }
        }
        return flowM3s;
    }
}
