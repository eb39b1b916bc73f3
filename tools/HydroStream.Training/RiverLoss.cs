using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Skill;
using MathNet.Numerics.Statistics;

namespace HydroStream.Training;

/// <summary>How badly some modelled days fit one river. Each term is scaled by that river's whole record.</summary>
internal sealed class RiverLoss
{
    private const double FlowWeight = 2;
    private const double RootWeight = 0.5;
    private const double TurbineWeight = 0.25;
    private const double KgeWeight = 0.6;
    private const double VolumeWeight = 0.25;
    private const double EnergyWeight = 0.75;

    /// <summary>A bias below this share hardly counts, which keeps the loss smooth at zero.</summary>
    private const double NegligibleBias = 0.05;

    /// <summary>
    /// Losses are worked out in mm a day, and these keep a nearly dry river from outweighing the rest.
    /// </summary>
    private const double MinFlowVariance = 0.05;

    private const double MinRootVariance = 0.01;
    private const double MinTurbineVariance = 0.005;
    private const double MinMeanMm = 0.05;
    private const double MinTurbineMm = 0.02;

    /// <summary>
    /// The square root is infinitely steep at zero, so it is taken of a flow that is this much higher.
    /// </summary>
    private const double RootOffsetMm = 0.01;

    private readonly double _mmPerM3s;
    private readonly double _residualMm;
    private readonly double _ratedMm;
    private readonly double _meanMm;
    private readonly double _flowVariance;
    private readonly double _rootVariance;
    private readonly double _turbineVariance;

    public RiverLoss(SampleRiver river)
    {
        _mmPerM3s = 86.4 / river.Catchment.Unit.AreaKm2;
        var sorted = SortedFlows.Of(river.FlowM3s);
        _residualMm = sorted.At(95) * _mmPerM3s;
        _ratedMm = sorted.At(30) * _mmPerM3s;

        var flowsMm = Array.ConvertAll(sorted.Values, flowM3s => flowM3s * _mmPerM3s);
        _meanMm = flowsMm.Average() + MinMeanMm;
        _flowVariance = flowsMm.Variance() + MinFlowVariance;
        _rootVariance = flowsMm.Select(Root).Variance() + MinRootVariance;
        _turbineVariance = flowsMm.Select(TurbineMm).Variance() + MinTurbineVariance;
    }

    /// <summary>
    /// Weighs NSE, the square roots that bring out low flows, the flow that a turbine takes, KGE, the water balance and
    /// the energy. The logarithm at the end keeps a river that no parameters suit from ruling the training.
    /// </summary>
    public double Of(float[] modelledM3s, float[] measuredM3s)
    {
        var moments = default(SkillMoments);
        var squaredErrors = 0.0;
        var excessMm = 0.0;
        var turbineExcessMm = 0.0;
        var turbineMm = 0.0;
        for (var day = 0; day < measuredM3s.Length; day++)
        {
            if (float.IsNaN(measuredM3s[day]))
            {
                continue;
            }
            var modelledMm = modelledM3s[day] * _mmPerM3s;
            var measuredMm = measuredM3s[day] * _mmPerM3s;
            var errorMm = modelledMm - measuredMm;
            var rootError = Root(modelledMm) - Root(measuredMm);
            var turbineErrorMm = TurbineMm(modelledMm) - TurbineMm(measuredMm);

            moments.Add(modelledMm, measuredMm);
            squaredErrors += FlowWeight * errorMm * errorMm / _flowVariance;
            squaredErrors += RootWeight * rootError * rootError / _rootVariance;
            squaredErrors += TurbineWeight * turbineErrorMm * turbineErrorMm / _turbineVariance;
            excessMm += errorMm;
            turbineExcessMm += turbineErrorMm;
            turbineMm += TurbineMm(measuredMm) + MinTurbineMm;
        }
        var loss =
            squaredErrors / moments.Count
            + KgeWeight * (1 - moments.Kge)
            + VolumeWeight * double.Hypot(excessMm / moments.Count / _meanMm, NegligibleBias)
            + EnergyWeight * double.Hypot(turbineExcessMm / turbineMm, NegligibleBias);
        return Math.Log(1 + loss);
    }

    private static double Root(double flowMm) => Math.Sqrt(flowMm + RootOffsetMm);

    /// <summary>What a plant takes that is sized at Q30 and leaves Q95 in the river.</summary>
    private double TurbineMm(double flowMm) => Math.Clamp(flowMm, _residualMm, _ratedMm) - _residualMm;
}
