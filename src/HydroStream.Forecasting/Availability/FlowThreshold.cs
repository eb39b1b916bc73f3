namespace HydroStream.Forecasting.Availability;

/// <summary>A point of a station's long-term duration curve, with the name under which it is shown.</summary>
/// <param name="FlowM3s">The flow.</param>
/// <param name="Name">Such as "Q95 of the whole record".</param>
internal sealed record FlowThreshold(double FlowM3s, string Name)
{
    private const double LowFlowExceedancePct = 95;

    /// <summary>
    /// What every outlet means by low flow. The rolling curve will not do, because a long drought drags it down.
    /// </summary>
    public static FlowThreshold LowFlow(DurationCurves curves) => At(curves, LowFlowExceedancePct);

    public static FlowThreshold At(DurationCurves curves, double exceedancePct)
    {
        var curveName = curves.RegionalFlows is null ? "the whole record" : "the regional curve";
        return new FlowThreshold(curves.WholeRecordAt(exceedancePct), $"Q{exceedancePct} of {curveName}");
    }
}
