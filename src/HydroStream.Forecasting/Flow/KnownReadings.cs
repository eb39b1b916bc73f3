using HydroStream.Hydrology.Records;

namespace HydroStream.Forecasting.Flow;

/// <summary>Picks from stored readings those that had come in by a time.</summary>
internal static class KnownReadings
{
    /// <summary>Never reports equality, so that a binary search ends before the first of equal starts.</summary>
    private static readonly Comparer<Reading> ByStart = Comparer<Reading>.Create((a, b) => a.Start < b.Start ? -1 : 1);

    /// <param name="readings">Sorted by start.</param>
    /// <param name="now">No reading that ends later is taken.</param>
    /// <param name="backHours">How much of the past is wanted; null for all.</param>
    public static IEnumerable<Reading> EndedBy(this List<Reading> readings, DateTimeOffset now, int? backHours)
    {
        int CountStartingBefore(DateTimeOffset time) => ~readings.BinarySearch(new Reading(time, time, 0), ByStart);

        var first = backHours is { } back ? CountStartingBefore(now.AddHours(-back)) : 0;
        return readings[first..CountStartingBefore(now.AddTicks(1))].Where(reading => reading.End <= now);
    }
}
