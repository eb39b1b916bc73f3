using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Gauges;

/// <summary>A value as an agency gives it, before its unit, interval and order are settled.</summary>
/// <param name="Station">The agency's code for the station.</param>
/// <param name="Time">The time as written.</param>
/// <param name="Daily">Whether it is the mean of the day that starts then. Otherwise it is for an instant.</param>
/// <param name="Value">NaN or a sentinel when missing.</param>
/// <param name="Unit">The unit as written; null in HydroStream's own JSON, which uses the standard unit.</param>
/// <param name="Quality">What the agency's flags say.</param>
internal readonly record struct AgencyValue(
    string Station,
    string? Time,
    bool Daily,
    double Value,
    string? Unit,
    Quality Quality
)
{
    /// <summary>The agency's name for its series, where a station can have several of one quantity.</summary>
    public string? SeriesId { get; init; }

    /// <summary>The time that a mean of less than a day covers, from <see cref="Time"/> on.</summary>
    public TimeSpan Length { get; init; }
}
