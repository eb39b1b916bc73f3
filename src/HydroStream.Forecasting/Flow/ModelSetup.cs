using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// A basin's model with each unit's parameters: the defaults, then a calibration, then what the user fixes.
/// </summary>
internal sealed class ModelSetup(Basin basin, ParameterSet? set, ModelKind? kind = null)
{
    /// <summary>
    /// A record this long is run once beforehand, so that it starts with a believable soil, snow and groundwater.
    /// </summary>
    public const int SpinUpHours = 365 * Hour.PerDay;

    public ModelKind Kind => kind ?? basin.Settings.Model;

    public Climate Climate { get; } =
        new(basin.Catchment.Centre, basin.Settings.AnnualPetMm ?? BasinSettings.DefaultAnnualPetMm);

    /// <summary>The parameters from which calibration starts.</summary>
    public ModelParameters Prior => WithFixedValues(Defaults, gauge: null);

    public IReadOnlyList<ModelParameters> UnitParameters => field ??= AssignParametersToUnits();

    /// <summary>Changes when stored flows and checkpoints no longer hold.</summary>
    public string Signature =>
        DocumentJson.Signature(
            Tree,
            basin.Catchment.Stations,
            Kind,
            UnitParameters.Distinct(),
            Climate,
            basin.Settings.GaugesAndMeters.Select(gauge => new
            {
                gauge.Id,
                // This name is part of the stored signature, so it cannot follow the property's.
                Fade = Fit(gauge.Id)?.ErrorDecay,
                Plant = gauge.MeteredSite?.ToPlant(basin.Calendar.Zone),
            }),
            basin.Settings.Sources.Select(source => new { Id = basin.Settings.SourceId(source), source.ElevationM })
        );

    private ReachTree Tree => basin.Catchment.Tree;

    private ModelParameters Defaults =>
        Kind == ModelKind.Extended ? ModelParameters.ExtendedFor(Tree) : ModelParameters.Gr4hFor(Tree);

    /// <summary>What the owner must be told about a calibration that is out of date.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public static ModelSetup InUse(Session session, Basin basin)
    {
        var parameters = ParametersInUse.Of(session, basin);
        return new ModelSetup(basin, parameters.Set) { Warnings = parameters.Warnings };
    }

    /// <summary>Null for a gauge that was not fitted, or was fitted for another model.</summary>
    public GaugeFit? Fit(string gauge) => set?.Model == Kind ? set.Gauges.GetValueOrDefault(gauge) : null;

    public BasinModel CreateModel() =>
        Kind == ModelKind.Accumulation ? new AccumulationModel(Tree) : new RunoffModel(Tree, UnitParameters, Climate);

    /// <summary>Each station's flow through all of some forcing, from a saved state.</summary>
    public HourlySeries[] RunFrom(double[] state, Forcing forcing)
    {
        var model = CreateModel();
        model.LoadState(state);
        return basin.RunToStations(forcing.Range, (reaches, series) =>
            model.Run(forcing, forcing.Range, reaches, series)
        );
    }

    public GaugedStation Record(string gauge, IReadOnlyList<Observation> observations, HourlySeries modelM3s)
    {
        var station = basin.Station(gauge);
        var decay = Fit(gauge)?.ErrorDecay ?? new ErrorDecay();
        return new GaugedStation(station, new GaugeRecord(station.Reach, observations, modelM3s) { Decay = decay });
    }

    public GaugeCorrection Correction(IReadOnlyList<GaugeRecord> gauges, HourRange hours, Hour known)
    {
        LocalPoint OffsetKm(int reach) => PositionOf(reach).OffsetFrom(basin.Catchment.Centre);

        return Kind == ModelKind.Accumulation
            ? new KrigedScale(gauges, OffsetKm, hours, known)
            : new Assimilation(Tree, gauges, hours);
    }

    private ModelParameters[] AssignParametersToUnits()
    {
        var prior = Prior;
        var donors = basin.Catchment.Stations.Where(HasOwnParameters).OrderBy(station => station.Reach).ToList();
        if (donors.Count == 0)
        {
            return [.. Enumerable.Repeat(prior, Tree.Count)];
        }
        var byDonor = donors.ToDictionary(
            donor => donor,
            donor => WithFixedValues(Fit(donor.Id)?.Parameters ?? prior, donor.Id)
        );
        return [.. Enumerable.Range(0, Tree.Count).Select(unit => byDonor[FindDonor(unit, donors)])];
    }

    private bool HasOwnParameters(Station station) =>
        Fit(station.Id) is not null || basin.Settings.Parameters.Any(given => given.Gauge == station.Id);

    /// <summary>
    /// The gauge whose parameters a unit takes: the first below it; else the largest on the first gauged tributary that
    /// its water meets; else the nearest on another river.
    /// </summary>
    private Station FindDonor(int unit, List<Station> gauges)
    {
        if (gauges.Find(gauge => Tree.DrainsThrough(unit, gauge.Reach)) is { } below)
        {
            return below;
        }
        var outlet = unit;
        for (var reach = unit; reach >= 0; reach = Tree.Reaches[reach].Downstream)
        {
            var upstream = gauges.Where(gauge => Tree.DrainsThrough(gauge.Reach, reach));
            if (upstream.MaxBy(gauge => gauge.AreaKm2) is { } largest)
            {
                return largest;
            }
            outlet = reach;
        }
        var outletPosition = PositionOf(outlet);
        return gauges.OrderBy(gauge => outletPosition.DistanceKm(gauge.Position)).First();
    }

    private GeoPoint PositionOf(int reach) =>
        basin.Catchment.Stations.First(station => station.Reach == reach).Position;

    /// <summary>Applies the values that the user fixes for the whole basin, and then those for one gauge.</summary>
    private ModelParameters WithFixedValues(ModelParameters parameters, string? gauge)
    {
        var applicable = basin.Settings.Parameters.Where(given => given.Gauge is null || given.Gauge == gauge);
        foreach (var given in applicable.OrderBy(given => given.Gauge is not null))
        {
            parameters = given.ApplyTo(parameters);
        }
        return parameters;
    }
}
