using HydroStream.Hydrology.Power;

namespace HydroStream.Storage.Documents;

/// <summary>A site or gauge as the availability stage last left it.</summary>
/// <param name="TimeZoneId">The time zone in which its monthly curves were sorted.</param>
/// <param name="History">The hours that have flow.</param>
/// <param name="Window">The hours of its rolling curve.</param>
/// <param name="Plant">As configured, or as sized for a candidate; null for a gauge.</param>
/// <param name="FlowM3s">The flow in the last hour of history.</param>
/// <param name="ExceedancePct">The share of the rolling window with that flow or more.</param>
/// <param name="ForecastNumber">The number of its current forecast; null while there is none.</param>
internal sealed record StationState(
    string TimeZoneId,
    HourRange History,
    HourRange Window,
    Plant? Plant,
    double FlowM3s,
    double ExceedancePct,
    long? ForecastNumber
)
{
    public SiteSummary? Summary { get; init; }

    /// <summary>The hours whose modelled flow its curves leave out; null if there is none, as in format 1.</summary>
    public IReadOnlyList<HourRange>? Guessed { get; init; }

    public static StationState? Of(Session session, string station) =>
        session.Documents.Get<StationState>(StoreKeys.Site(station));
}
