using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Forecasting.Verification;

/// <summary>
/// An observation beside the model's flow and, where there was one, the forecast made a day before its end.
/// </summary>
internal sealed record HindcastPoint(Observation Observed, double ModelM3s, Band? DayAhead);

/// <summary>The result of a hindcast at one gauge.</summary>
internal sealed record GaugeHindcast(
    string Basin,
    GaugeVerification Verification,
    bool LeftOut,
    List<HindcastPoint> Points,
    int ArchivedIssues,
    int PerfectIssues,
    HourRange? Fitted
);
