using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// A basin's model with each unit's parameters: the defaults, then what was learned, then a calibration, and
/// last what the user fixes.
/// </summary>
internal sealed class ModelSetup(Basin basin, LearnedSet? learned, ParameterSet? set, ModelKind? kind = null)
{
    /// <summary>
    /// A record this long is run once beforehand, so that it starts with a believable soil, snow and groundwater.
    /// </summary>
    public const int SpinUpHours = 365 * Hour.PerDay;

    /// <summary>Building a large model takes as long as running a forecast on it, so each is used again.</summary>
    private readonly ConcurrentQueue<BasinModel> _idleModels = [];

    public ModelKind Kind => kind ?? basin.Settings.Model;

    public LearnedSet? Learned => learned;

    /// <summary>The parameters from which calibration starts.</summary>
    public ModelParameters Prior => field ??= PriorAt(WetnessOfBasin(Tree, Zones));

    public IReadOnlyList<ModelParameters> UnitParameters => field ??= AssignParametersToUnits();

    /// <summary>Changes when stored flows and checkpoints no longer hold.</summary>
    public string Signature => basin.WithWaterUse(ModelSignature);

    private string ModelSignature =>
        DocumentJson.Signature(
            Tree,
            basin.Catchment.Stations,
            Kind,
            UnitParameters.Distinct(),
            basin.Climate,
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

    private IReadOnlyList<ZoneWetness> Zones => learned?.Zones ?? [];

    /// <summary>What the owner must be told about the parameters.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <param name="session">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="now">If its parameters have yet to be learned, no later weather is used for that.</param>
    public static ModelSetup InUse(Session session, Basin basin, Hour now)
    {
        var parameters = ParametersInUse.Of(session, basin);
        var learned = new BasinLearning(session, basin).Current(now);
        var aboutLearned = parameters.Set is null ? learned?.Warnings : null;
        return new ModelSetup(basin, learned, parameters.Set)
        {
            Warnings = [.. parameters.Warnings, .. aboutLearned ?? []],
        };
    }

    public static ModelParameters DefaultsFor(ReachTree tree, ModelKind kind) =>
        kind == ModelKind.Extended ? ModelParameters.ExtendedFor(tree) : ModelParameters.Gr4hFor(tree);

    /// <summary>The wetness of the largest river whose mean is known; 0 if there is none.</summary>
    public static double WetnessOfBasin(ReachTree tree, IReadOnlyList<ZoneWetness> zones) =>
        zones.MaxBy(zone => tree.DrainedKm2[zone.Reach])?.Wetness ?? 0;

    /// <summary>Applies the values that the user fixes for the whole basin, and then those for one gauge.</summary>
    public static ModelParameters WithFixedValues(Basin basin, ModelParameters parameters, string? gauge)
    {
        var applicable = basin.Settings.Parameters.Where(given => given.Gauge is null || given.Gauge == gauge);
        foreach (var given in applicable.OrderBy(given => given.Gauge is not null))
        {
            parameters = given.ApplyTo(parameters);
        }
        return parameters;
    }

    /// <summary>Null for a gauge that was not fitted, or was fitted for another model.</summary>
    public GaugeFit? Fit(string gauge) => set?.Model == Kind ? set.Gauges.GetValueOrDefault(gauge) : null;

    public BasinModel CreateModel() =>
        Kind == ModelKind.Accumulation
            ? new AccumulationModel(Tree)
            : new RunoffModel(Tree, UnitParameters, basin.Climate);

    /// <summary>Each station's flow through all of some forcing, from a saved state.</summary>
    public HourlySeries[] RunFrom(double[] state, Forcing forcing)
    {
        var model = _idleModels.TryDequeue(out var idle) ? idle : CreateModel();
        model.LoadState(state);
        var flowsM3s = basin.RunToStations(forcing.Range, (reaches, series) =>
            model.Run(forcing, forcing.Range, reaches, series)
        );
        _idleModels.Enqueue(model);
        return flowsM3s;
    }

    public GaugedStation Record(string gauge, List<Observation> observations, HourlySeries modelM3s)
    {
        var station = basin.Station(gauge);
        var decay = Fit(gauge)?.ErrorDecay ?? new ErrorDecay();
        var telling = HeldBounds.KeepTelling(observations, modelM3s, decay);
        return new GaugedStation(station, new GaugeRecord(station.Reach, telling, modelM3s) { Decay = decay });
    }

    public GaugeCorrection Correction(IReadOnlyList<GaugeRecord> gauges, HourRange hours, Hour known)
    {
        LocalPoint OffsetKm(int reach) => PositionOf(reach).OffsetFrom(basin.Catchment.Centre);

        return Kind == ModelKind.Accumulation
            ? new KrigedScale(gauges, OffsetKm, hours, known)
            : new Assimilation(Tree, gauges, hours);
    }

    private ModelParameters PriorAt(double wetness)
    {
        var assumed = learned?.Parameters ?? DefaultsFor(Tree, Kind);
        return WithFixedValues(basin, WaterBalance.Wetter(assumed, wetness), gauge: null);
    }

    /// <summary>A unit has the wetness of the first site below it whose mean is known.</summary>
    private ModelParameters PriorOf(int unit) =>
        Zones.FirstOrDefault(zone => Tree.DrainsThrough(unit, zone.Reach)) is { } below
            ? PriorAt(below.Wetness)
            : Prior;

    private ModelParameters[] AssignParametersToUnits()
    {
        var units = Enumerable.Range(0, Tree.Count);
        var donors = basin.Catchment.Stations.Where(HasOwnParameters).OrderBy(station => station.Reach).ToList();
        if (donors.Count == 0)
        {
            return [.. units.Select(PriorOf)];
        }
        var byDonor = donors.ToDictionary(
            donor => donor,
            donor => WithFixedValues(basin, Fit(donor.Id)?.Parameters ?? PriorOf(donor.Reach), donor.Id)
        );
        return [.. units.Select(unit => byDonor[FindDonor(unit, donors)])];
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
}
