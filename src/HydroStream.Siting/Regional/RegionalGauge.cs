using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Regional;

/// <summary>What the regional methods need to know of a gauge.</summary>
/// <param name="Id">Its name.</param>
/// <param name="AreaKm2">The area of its catchment.</param>
/// <param name="RainMm">That catchment's mean annual rain, if known.</param>
/// <param name="MeanM3s">Its mean flow.</param>
/// <param name="Curve">Its duration curve.</param>
internal sealed record RegionalGauge(string Id, double AreaKm2, double? RainMm, double MeanM3s, FlowCurve Curve)
{
    /// <summary>The length of its record.</summary>
    public double Years { get; init; }

    /// <summary>All the rain that falls on the catchment, as a flow; NaN if unknown.</summary>
    public double RainM3s => RunoffCoefficient.AsFlowM3s(AreaKm2 * (RainMm ?? double.NaN));

    /// <summary>The mean flow of each calendar month, starting with January.</summary>
    public double[] MonthMeansM3s { get; init; } = [];

    public CurveFit Logarithmic { get; init; } = CurveFit.Of(CurveForm.Logarithmic, Curve);

    public CurveFit Exponential { get; init; } = CurveFit.Of(CurveForm.Exponential, Curve);
}
