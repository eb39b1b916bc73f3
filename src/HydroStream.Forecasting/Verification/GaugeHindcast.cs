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
)
{
    /// <summary>Where every forecast had real weather, those that had need no rows of their own.</summary>
    public IEnumerable<Score> Scores =>
        Verification.Scores.Where(score => PerfectIssues > 0 || score.Method != Methods.RealWeather);

    /// <summary>Whether the basin's provider has past runs that the user has not asked for.</summary>
    public bool CouldFetchRuns { get; init; }
}
