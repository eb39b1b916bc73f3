using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Training;

/// <summary>A river modelled as if it had no gauge, beside what its gauge measured. Two years warm it up.</summary>
internal sealed class RiverRun
{
    private const double HeadM = 50;
    private const int WarmUpHours = 730 * Hour.PerDay;

    private readonly float[] _measuredM3s;
    private readonly float[] _modelledM3s;

    public RiverRun(SampleRiver river, ModelParameters parameters, bool knowsMean)
    {
        River = river;
        KnowsMean = knowsMean;
        var warmUp = HourRange.From(river.Hours.Start, WarmUpHours);
        var scored = river.Hours with { Start = warmUp.End };
        if (knowsMean)
        {
            parameters = Balanced(parameters);
        }
        var modelledM3s = river.Catchment.Run([parameters], warmUp, scored, Hour.PerDay)[0];
        var measuredM3s = river.FlowM3sOver(scored);
        ModelledMeanM3s = modelledM3s.Average();
        _modelledM3s = [.. modelledM3s.Where((_, day) => !float.IsNaN(measuredM3s[day]))];
        _measuredM3s = Array.FindAll(measuredM3s, flowM3s => !float.IsNaN(flowM3s));
    }

    public SampleRiver River { get; }

    public bool KnowsMean { get; }

    public double ModelledMeanM3s { get; }

    /// <summary>The days that were measured.</summary>
    public IEnumerable<ValuePair> Days =>
        _modelledM3s.Zip(_measuredM3s, (modelled, measured) => new ValuePair(modelled, measured));

    public SkillMoments Skill => SkillMoments.Of(Days);

    /// <summary>
    /// The error in the whole energy of a plant that is sized at the true Q30 and leaves the true Q95.
    /// </summary>
    public double EnergyError
    {
        get
        {
            var flows = SortedFlows.Of(_measuredM3s);
            var plant = new Plant(HeadM, []) { ResidualM3s = [flows.At(95)] }.SizedFor(flows.At(30));
            var curve = new PowerCurve(plant, _ => 1);
            double Energy(float[] flowsM3s) => flowsM3s.Sum(flowM3s => curve.At(flowM3s, default).PowerKw);

            // A river that is mostly dry has no plant.
            return plant.Turbines.Count == 0 ? double.NaN : Math.Abs(Energy(_modelledM3s) / Energy(_measuredM3s) - 1);
        }
    }

    public static RiverRun Learned(SampleRiver river, LearnedModel model, bool knowsMean) =>
        new(river, model.Parameters(river.Traits, river.Catchment.Unit, river.ModelledShare), knowsMean);

    /// <summary>The share of days from p10 to p90 of a model's band.</summary>
    public double Coverage(LearnedModel model)
    {
        var trust = model.Trust(River.Traits, River.Catchment.Unit);
        var errors = model.ErrorsOf(River.Traits, KnowsMean, River.ModelledShare, trust);
        var quantiles = errors.AtAge(0);
        double Edge(double modelledM3s, double probability)
        {
            var level = (int)(probability * ErrorModel.Levels);
            return modelledM3s * Math.Exp(errors.LogError(quantiles, level, modelledM3s / ModelledMeanM3s));
        }
        bool IsInside(ValuePair day) =>
            day.Observed >= Edge(day.Simulated, 0.1) && day.Observed <= Edge(day.Simulated, 0.9);

        return Days.Average(day => IsInside(day) ? 1 : 0);
    }

    private ModelParameters Balanced(ModelParameters parameters)
    {
        var meanM3s = River.FlowM3s.Where(flowM3s => !float.IsNaN(flowM3s)).Average();
        var balance = new WaterBalance(River.Catchment, wetness => WaterBalance.Wetter(parameters, wetness), []);
        return WaterBalance.Wetter(parameters, balance.MeanFlowM3s().WetnessFor(meanM3s));
    }
}
