using HydroStream.Hydrology.Runoff;
using MathNet.Numerics;

namespace HydroStream.Hydrology.Learning;

/// <summary>
/// Makes a catchment wetter or drier until its long-term mean is one that the owner knows. Wetness is one number: it
/// multiplies precipitation by e to its power, and divides evaporation by the same.
/// </summary>
internal sealed class WaterBalance
{
    /// <summary>Precipitation may become 2.5 times more or less. A larger gap is more likely a wrong figure.</summary>
    public const double MaxWetness = 0.9;

    /// <summary>
    /// This many degrees of wetness are run side by side, and the result is interpolated between them.
    /// </summary>
    private const int Trials = 16;

    private readonly double[] _wetnesses = Generate.LinearSpaced(Trials, -MaxWetness, MaxWetness);
    private readonly HourlySeries[] _flowsM3s;

    /// <param name="catchment">The land with its weather, which must cover whole years.</param>
    /// <param name="parametersAt">Gives the parameters at a wetness.</param>
    /// <param name="leftOut">Hours whose modelled flow is a guess.</param>
    public WaterBalance(
        LumpedCatchment catchment,
        Func<double, ModelParameters> parametersAt,
        IReadOnlyList<HourRange> leftOut
    )
    {
        var hours = catchment.Weather.Range;
        var firstYear = hours.Intersect(HourRange.From(hours.Start, 365 * Hour.PerDay));
        var flowsM3s = catchment.Run([.. _wetnesses.Select(parametersAt)], firstYear, hours, hoursPerRow: 1);
        _flowsM3s = Array.ConvertAll(flowsM3s, values => new HourlySeries(hours.Start, values));
        foreach (var series in _flowsM3s)
        {
            foreach (var range in leftOut)
            {
                series.Rows(range.Intersect(hours)).Fill(float.NaN);
            }
        }
    }

    public static ModelParameters Wetter(ModelParameters parameters, double wetness) =>
        parameters with
        {
            PrecipitationFactor = parameters.PrecipitationFactor * Math.Exp(wetness),
            EvaporationFactor = parameters.EvaporationFactor * Math.Exp(-wetness),
        };

    /// <summary>The mean flow at each wetness.</summary>
    public WetnessCurve MeanFlowM3s() => MeanOf(flowM3s => flowM3s);

    /// <summary>The mean, at each wetness, of something that follows from the flow, such as a plant's power.</summary>
    public WetnessCurve MeanOf(Func<HourlySeries, HourlySeries> ofFlow)
    {
        var means = new double[Trials];
        for (var trial = 0; trial < Trials; trial++)
        {
            var flowsM3s = _flowsM3s[trial].Values;
            var values = ofFlow(_flowsM3s[trial]).Values;
            var sum = 0.0;
            var count = 0;
            for (var hour = 0; hour < values.Length; hour++)
            {
                if (!float.IsNaN(flowsM3s[hour]))
                {
                    sum += values[hour];
                    count++;
                }
            }
            means[trial] = sum / count;
        }
        return new WetnessCurve(_wetnesses, means);
    }
}
