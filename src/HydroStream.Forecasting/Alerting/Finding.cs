using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>What one rule sees at one site or source.</summary>
/// <param name="Subject">What it looked at.</param>
/// <param name="Period">The hours in which the rule's condition holds; null if there are none.</param>
/// <param name="Now">The hour from which it looked.</param>
internal sealed record Finding(AlertSubject Subject, AlertPeriod? Period, Hour Now)
{
    /// <summary>Whether it looks like good news only because data are missing. The alert then stays as it is.</summary>
    public bool IsInconclusive { get; init; }
}
