using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Finds the few rows at either end of a table that lie apart from the rest, as a mistyped date does.
/// </summary>
internal static class StrayRows
{
    private const int StepsApart = 3;
    private const int RowsPerStrayRow = 10;
    private const int MostRows = 24;

    /// <param name="readings">A table's readings, sorted by time.</param>
    public static List<Reading> In(IReadOnlyList<Reading> readings)
    {
        var mostStrays = Math.Min(readings.Count / RowsPerStrayRow, MostRows);
        if (mostStrays == 0)
        {
            return [];
        }

        var medianStep = readings.MedianStep();
        bool IsApart(int i) => readings.GapBefore(i) > StepsApart * medianStep;

        // Only the outermost cluster at each end is taken, so that a table with many outages keeps its rows.
        var first = Enumerable.Range(1, mostStrays).FirstOrDefault(IsApart, 0);
        var end = Enumerable.Range(readings.Count - mostStrays, mostStrays).LastOrDefault(IsApart, readings.Count);
        return [.. readings.Take(first), .. readings.Skip(end)];
    }

    /// <summary>The note for a stray row that was left out because another value is stored for its time.</summary>
    public static string Note(string source, DateTimeOffset time) =>
        $"{source}: the row of {time.ToIso()} lies apart from the file's other dates and differs from what is "
        + "stored, so it was left out. Correct its date or, if it is right, put it in a file of its own.";
}
