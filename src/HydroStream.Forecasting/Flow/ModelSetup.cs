using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>A basin's model with each unit's parameters: the defaults, then a calibration, then what the user fixes.</summary>
internal sealed class ModelSetup(Basin basin, ParameterSet? set, ModelKind? kind = null)
{
    /// <summary>A record this long is run once beforehand, so that it starts with a believable soil, snow and groundwater.</summary>
    public const int SpinUpHours = 8760;

    public ModelKind Kind => kind ?? basin.Settings.Model;

    public Climate Climate { get; } =
        new(basin.Catchment.Centre, basin.Settings.AnnualPetMm ?? BasinSettings.DefaultAnnualPetMm);

    /// <summary>Where calibration starts.</summary>
    public ModelParameters Prior =>
        Fixed(Kind == ModelKind.Extended ? ModelParameters.ExtendedFor(Tree) : ModelParameters.Gr4hFor(Tree), null);

    public IReadOnlyList<ModelParameters> Units => field ??= ByUnit();

    /// <summary>Changes when stored flows and checkpoints no longer hold.</summary>
    public string Signature =>
        DocumentJson.Signature(
            Tree,
            basin.Catchment.Stations,
            Kind,
            Units.Distinct(),
            Climate,
            basin.Settings.Measured.Select(gauge => new
            {
                gauge.Id,
                Fade = Fit(gauge.Id)?.ErrorDecay,
                Plant = gauge.Meter?.ToPlant(basin.Calendar.Zone),
            }),
            basin.Settings.Sources.Select(source => new { Id = basin.Settings.SourceId(source), source.ElevationM })
        );

    private ReachTree Tree => basin.Catchment.Tree;

    public static ModelSetup InUse(Session session, Basin basin) => new(basin, new ParameterLog(session).InUse);

    /// <summary>Null for a gauge that was not fitted, or was fitted for another model.</summary>
    public GaugeFit? Fit(string gauge) => set?.Model == Kind ? set.Gauges.GetValueOrDefault(gauge) : null;

    public BasinModel Create() =>
        Kind == ModelKind.Accumulation ? new AccumulationModel(Tree) : new RunoffModel(Tree, Units, Climate);

    /// <summary>Each station's flow through all of some forcing, from a saved state.</summary>
    public HourlySeries[] RunFrom(double[] state, Forcing forcing)
    {
        var model = Create();
        model.LoadState(state);
        return basin.RunToStations(forcing.Range, (reaches, series) =>
            model.Run(forcing, forcing.Range, reaches, series)
        );
    }

    public GaugedStation Record(string gauge, IReadOnlyList<Observation> observations, HourlySeries modelM3s) =>
        new(
            basin.Station(gauge),
            new GaugeRecord(basin.Station(gauge).Reach, observations, modelM3s)
            {
                Decay = Fit(gauge)?.ErrorDecay ?? new(),
            }
        );

    public GaugeCorrection Correction(IReadOnlyList<GaugeRecord> gauges, HourRange hours, Hour known)
    {
        LocalPoint PlaceKm(int reach) =>
            basin
                .Catchment.Stations.First(station => station.Reach == reach)
                .Position.OffsetFrom(basin.Catchment.Centre);

        return Kind == ModelKind.Accumulation
            ? new KrigedScale(gauges, PlaceKm, hours, known)
            : new Assimilation(Tree, gauges, hours);
    }

    private ModelParameters[] ByUnit()
    {
        var gauges = basin
            .Catchment.Stations.Where(station =>
                Fit(station.Id) is not null || basin.Settings.Parameters.Any(given => given.Gauge == station.Id)
            )
            .OrderBy(station => station.Reach)
            .ToList();
        var (prior, byGauge) = (
            Prior,
            gauges.ToDictionary(gauge => gauge, gauge => Fixed(Fit(gauge.Id)?.Parameters ?? Prior, gauge.Id))
        );
        return
        [
            .. Enumerable.Range(0, Tree.Count).Select(unit => gauges.Count == 0 ? prior : byGauge[Donor(unit, gauges)]),
        ];
    }

    /// <summary>The first gauge below a unit; else the largest that its water meets first; else the nearest on another river.</summary>
    private Station Donor(int unit, List<Station> gauges)
    {
        if (gauges.Find(gauge => Tree.DrainsThrough(unit, gauge.Reach)) is { } below)
        {
            return below;
        }
        var mouth = unit;
        for (var reach = unit; reach >= 0; (mouth, reach) = (reach, Tree.Reaches[reach].Downstream))
        {
            if (
                gauges.Where(gauge => Tree.DrainsThrough(gauge.Reach, reach)).MaxBy(gauge => gauge.AreaKm2) is
                { } beside
            )
            {
                return beside;
            }
        }
        var place = basin.Catchment.Stations.First(station => station.Reach == mouth).Position;
        return gauges.OrderBy(gauge => place.DistanceKm(gauge.Position)).First();
    }

    private ModelParameters Fixed(ModelParameters parameters, string? gauge) =>
        basin
            .Settings.Parameters.Where(given => given.Gauge is null || given.Gauge == gauge)
            .OrderBy(given => given.Gauge is not null)
            .Aggregate(parameters, (so, given) => given.Over(so));
}
