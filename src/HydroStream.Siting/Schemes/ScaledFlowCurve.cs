using HydroStream.Hydrology.Duration;

namespace HydroStream.Siting.Schemes;

/// <summary>One place's duration curve: a shape with a mean of about 1, which many share, times its own mean.</summary>
internal readonly record struct ScaledFlowCurve(FlowCurve Shape, double MeanM3s)
{
    public double At(double exceedancePct) => MeanM3s * Shape.At(exceedancePct);
}
