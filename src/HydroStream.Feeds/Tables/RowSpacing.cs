using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>The time between the rows of a table, whose readings are sorted by time.</summary>
internal static class RowSpacing
{
    /// <summary>The time from the start of the reading before an index to the start of the one at it.</summary>
    public static TimeSpan GapBefore(this IReadOnlyList<Reading> readings, int index) =>
        readings[index].Start - readings[index - 1].Start;

    /// <summary>The usual step of a table that has at least two rows.</summary>
    public static TimeSpan MedianStep(this IReadOnlyList<Reading> readings) =>
        Enumerable.Range(1, readings.Count - 1).Select(readings.GapBefore).Order().ElementAt((readings.Count - 1) / 2);
}
