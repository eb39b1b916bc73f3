using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Forecasting.Flow;

/// <summary>What the learned model assumes of a basin, from its climate and land alone.</summary>
internal sealed class AssumedRiver
{
    /// <summary>The owner is told when what was learned has less weight than this.</summary>
    private const double TrustWorthNoWarning = 0.8;

    private readonly Basin _basin;
    private readonly LumpedCatchment _catchment;
    private readonly double _modelledShare;

    // This is null where the weather shows no climate, and for plain GR4H, for which nothing was learned.
    private readonly ClimateTraits? _traits;

    /// <param name="basin">The basin.</param>
    /// <param name="catchment">All its land as one unit, with some whole years of weather.</param>
    /// <param name="modelledShare">The share of that weather which comes from a weather model.</param>
    public AssumedRiver(Basin basin, LumpedCatchment catchment, double modelledShare)
    {
        _basin = basin;
        _catchment = catchment;
        _modelledShare = modelledShare;
        _traits =
            basin.Settings.Model == ModelKind.Extended
                ? ClimateSurvey.Of(catchment.Weather, basin.Catchment.Centre.Lat)
                : null;

        var tree = basin.Catchment.Tree;
        if (_traits is null)
        {
            Parameters = ModelSetup.DefaultsFor(catchment.Tree, basin.Settings.Model);
            UnitParameters = ModelSetup.DefaultsFor(tree, basin.Settings.Model);
            return;
        }

        // A basin may hold several rivers, and it is the size of one river that slows its floods.
        var land = catchment.Unit with { AreaKm2 = tree.DrainedKm2.Max() };
        Trust = LearnedModel.Shipped.Trust(_traits, land);
        Parameters = ForGivenEvaporation(LearnedModel.Shipped.Parameters(_traits, land, modelledShare), _traits);
        UnitParameters = Parameters.ForUnitsOf(tree);
    }

    /// <summary>For the basin as one unit.</summary>
    public ModelParameters Parameters { get; }

    /// <summary>For each of the basin's own units.</summary>
    public ModelParameters UnitParameters { get; }

    public double Trust { get; }

    /// <summary>A basin with a gauge or meter soon has parameters of its own, so it needs no warning.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (_traits is not null && Trust < TrustWorthNoWarning && _basin.Settings.GaugesAndMeters.Count == 0)
            {
                yield return "the climate is unlike that of the rivers from which the model has learned, so what it "
                    + $"learned counts for {100 * Trust:0} % and the defaults for the rest. The forecast may be far "
                    + "out. Give the site's `mean_flow_m3s`, `annual_energy_mwh` or `meter`.";
            }
        }
    }

    public double MeanM3sPerKm2(double wetness)
    {
        var hours = _catchment.Weather.Range;
        var parameters = ModelSetup.WithFixedValues(_basin, WaterBalance.Wetter(Parameters, wetness), gauge: null);
        var firstYear = HourRange.From(hours.Start, ModelSetup.SpinUpHours);
        return _catchment.Run([parameters], firstYear, hours, hoursPerRow: hours.Length)[0][0]
            / _catchment.Unit.AreaKm2;
    }

    /// <summary>The errors to expect, by the flow from each km²; null where nothing was learned.</summary>
    public ErrorModel? Errors(bool knowsMean, double meanM3sPerKm2)
    {
        if (_traits is null || meanM3sPerKm2 <= 0)
        {
            return null;
        }
        var errors = LearnedModel.Shipped.ErrorsOf(_traits, knowsMean, _modelledShare, Trust);
        return errors with { FlowsM3s = Array.ConvertAll(errors.FlowsM3s, share => share * meanM3sPerKm2) };
    }

    /// <summary>
    /// The factor was learned for Oudin's evaporation. A reanalysis's own is often far higher, so it is scaled to that.
    /// </summary>
    private ModelParameters ForGivenEvaporation(ModelParameters parameters, ClimateTraits traits)
    {
        var givenMm = _catchment.Weather.PetMm.Values.Where(petMm => !float.IsNaN(petMm)).ToList();
        if (givenMm.Count < _catchment.Weather.Range.Length / 2 || givenMm.Sum() <= 0)
        {
            return parameters;
        }
        var oudinOverGiven = traits.Aridity * traits.PrecipitationMmPerDay / (givenMm.Average() * Hour.PerDay);
        var scale = Math.Pow(oudinOverGiven, _modelledShare * Trust);
        return parameters with { EvaporationFactor = parameters.EvaporationFactor * scale };
    }
}
