using HydroStream.Feeds.Tables;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Decides which of the rows that a file no longer has were corrected away. The rest were only rolled off its start, or
/// cut off its end, and stay. In doubt a row stays.
/// </summary>
internal static class DroppedRows
{
    private const int FarOffHours = StrayLimits.FarOffDays * Hour.PerDay;

    /// <param name="dropped">The hours that only the previous version has, in order.</param>
    /// <param name="present">The hours in which the new version has a row, in order.</param>
    /// <param name="hasGrown">Whether the new version ends later than the previous one.</param>
    /// <param name="isStored">Whether the store has a value for an hour, from any file.</param>
    public static IEnumerable<Hour> Corrected(
        List<Hour> dropped,
        List<Hour> present,
        bool hasGrown,
        Func<Hour, bool> isStored
    )
    {
        foreach (var run in dropped.GroupBy(hour => ~present.BinarySearch(hour)))
        {
            var rowsBefore = run.Key;
            var rowsAfter = present.Count - rowsBefore;
            var hours = run.ToList();
            if (rowsBefore > 0 && rowsAfter > 0)
            {
                // A stray date before a rolling file makes all that has rolled off look like a hole in it. Such a hole
                // is longer than what lies beyond it.
                hours = hours.Count <= Math.Min(rowsBefore, rowsAfter) ? hours : [];
            }
            else
            {
                hours = present.Count > 0 ? Strays(hours, present, hasGrown, isStored) : [];
            }
            foreach (var hour in hours)
            {
                yield return hour;
            }
        }
    }

    /// <summary>The small clusters, among hours beyond one end of a file, that lie apart from all data.</summary>
    private static List<Hour> Strays(List<Hour> beyond, List<Hour> present, bool hasGrown, Func<Hour, bool> isStored)
    {
        var spacings = present.Zip(present.Skip(1), (earlier, later) => later - earlier).Order().ToList();
        var nearHours = StrayLimits.StepsApart * (spacings.Count > 0 ? spacings[spacings.Count / 2] : 1);
        var isBeforeStart = beyond[0] < present[0];

        // A file that has grown may have rolled off its start the few rows that came before an outage.
        var apartHours = isBeforeStart && hasGrown ? Math.Max(nearHours, FarOffHours) : nearHours;

        var outward = isBeforeStart ? Enumerable.Reverse(beyond).ToList() : beyond;
        var inward = isBeforeStart ? 1 : -1;
        var edge = isBeforeStart ? present[0] : present[^1];
        bool IsApart(Hour hour) =>
            Math.Abs(hour - edge) > apartHours
            && !Enumerable.Range(1, apartHours).Any(distance => isStored(hour + inward * distance));

        var mostRows = Math.Max(present.Count / StrayLimits.RowsPerStrayRow, 1);
        var first = outward.FindIndex(startIndex: Math.Max(outward.Count - mostRows, 0), IsApart);
        var cluster = first < 0 ? [] : outward[first..];

        // Rows that adjoin another file's are part of a longer record, however few of them this file gave.
        var neighbours = cluster.SelectMany(hour =>
            Enumerable.Range(1, nearHours).Select(distance => hour - inward * distance)
        );
        return neighbours.Except(cluster).Any(isStored) ? [] : cluster;
    }
}
