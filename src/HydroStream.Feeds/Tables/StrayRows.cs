using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Finds the few rows at either end of a table that lie apart from the rest, as a mistyped date does.
/// </summary>
internal static class StrayRows
{
    private const int MostRows = 24;

    /// <param name="readings">A table's readings, sorted by time.</param>
    public static List<Reading> In(IReadOnlyList<Reading> readings)
    {
        var mostStrays = Math.Min(readings.Count / StrayLimits.RowsPerStrayRow, MostRows);
        if (mostStrays == 0 || !HasGapNearAnEnd(readings, mostStrays))
        {
            return [];
        }

        var medianStep = readings.MedianStep();
        bool IsApart(int i) => readings.GapBefore(i) > StrayLimits.StepsApart * medianStep;

        // Only the outermost cluster at each end is taken, so that a table with many outages keeps its rows.
        var first = Enumerable.Range(1, mostStrays).FirstOrDefault(IsApart, 0);
        var end = Enumerable.Range(readings.Count - mostStrays, mostStrays).LastOrDefault(IsApart, readings.Count);
        return [.. readings.Take(first), .. readings.Skip(end)];
    }

    /// <summary>The note for a stray row that was left out because another value is stored for its time.</summary>
    public static string Note(string source, DateTimeOffset time) =>
        $"{source}: the row of {time.ToIso()} lies apart from the file's other dates and differs from what is "
        + "stored, so it was left out. Correct its date or, if it is right, put it in a file of its own.";

    /// <summary>A gap is long beside the median step if it is so beside most steps, which needs no sorting.</summary>
    private static bool HasGapNearAnEnd(IReadOnlyList<Reading> readings, int rowsAtAnEnd)
    {
        var nearStart = Enumerable.Range(1, rowsAtAnEnd);
        var nearEnd = Enumerable.Range(readings.Count - rowsAtAnEnd, rowsAtAnEnd);
        var longestGap = nearStart.Concat(nearEnd).Max(readings.GapBefore);
        var stepCount = readings.Count - 1;
        var shortSteps = Enumerable
            .Range(1, stepCount)
            .Count(i => longestGap > StrayLimits.StepsApart * readings.GapBefore(i));
        return shortSteps > stepCount / 2;
    }
}
