namespace HydroStream.Forecasting.Availability;

/// <summary>The flow, and separately the power, that is reached or exceeded for a share of the time.</summary>
internal sealed record DurationPoint(double ExceedancePct, double FlowM3s, double PowerKw, bool IsRegional = false);
