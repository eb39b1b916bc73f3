using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>One station's series of one quantity.</summary>
/// <param name="Station">Empty when the table names no station.</param>
/// <param name="Quantity">What was measured.</param>
/// <param name="Readings">In order of time, and in the standard unit.</param>
/// <param name="Origin">Tells the user which unit and column the values came from.</param>
internal sealed record TableSeries(string Station, Quantity Quantity, IReadOnlyList<Reading> Readings, string Origin)
{
    /// <summary>An agency's name for the series, where a station can have several of one quantity.</summary>
    public string? SeriesId { get; init; }

    /// <summary>When its forecast run was issued, if the table says so.</summary>
    public DateTimeOffset? Issued { get; init; }

    /// <summary>Its ensemble member, as the table writes it; null if the table has no members.</summary>
    public string? Member { get; init; }

    /// <summary>
    /// Whether its rates were worked out from amounts, so that they hold only over their whole intervals.
    /// </summary>
    public bool IsFromAmounts { get; init; }

    public bool IsPartOfRun => Issued is not null || Member is not null;
}
