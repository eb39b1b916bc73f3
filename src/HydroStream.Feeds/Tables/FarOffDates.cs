using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Finds rows whose date lies alone, far from all the others. That is nearly always a mistyped year, and taking it
/// would stretch the record over years that have no data.
/// </summary>
internal static class FarOffDates
{
    private const int MostRowsAtAnEnd = 3;
    private const int FewestOtherRows = 8;
    private const int ShortestGapSteps = 20;
    private static readonly TimeSpan ShortestGap = TimeSpan.FromDays(StrayLimits.FarOffDays);

    /// <summary>A mistyped year hardly ever lands this close to now, but the first row after an outage does.</summary>
    private static readonly TimeSpan Recently = TimeSpan.FromDays(7);

    /// <summary>Returns the table without such rows, and with a note for each.</summary>
    public static TimeSeriesTable WithoutFarOffDates(this TimeSeriesTable table, string source, DateTimeOffset now)
    {
        var series = table.Series.Select(one => one with { Readings = WithoutFarOffEnds(one.Readings, now) }).ToList();
        var leftOut = table
            .Series.Zip(series)
            .Where(pair => pair.First.Readings.Count != pair.Second.Readings.Count)
            .SelectMany(pair => pair.First.Readings.Except(pair.Second.Readings))
            .Select(reading => reading.Start)
            .Distinct();
        var notes = leftOut.Select(time =>
            $"{source}: the row of {time.ToIso()} lies alone, far from all other dates, and was left out. "
            + "Correct its date or, if it is right, put it in a file of its own."
        );
        return table with { Series = series, Notes = [.. table.Notes, .. notes] };
    }

    private static IReadOnlyList<Reading> WithoutFarOffEnds(IReadOnlyList<Reading> readings, DateTimeOffset now)
    {
        if (readings.Count <= FewestOtherRows)
        {
            return readings;
        }

        var loneRows = Math.Min(MostRowsAtAnEnd, readings.Count - FewestOtherRows);
        var nearStart = Enumerable.Range(1, loneRows).Where(i => readings.GapBefore(i) > ShortestGap).ToList();
        var nearEnd = Enumerable
            .Range(readings.Count - loneRows, loneRows)
            .Where(i => readings.GapBefore(i) > ShortestGap && (now - readings[i].Start).Duration() > Recently)
            .ToList();
        if (nearStart.Count + nearEnd.Count == 0)
        {
            return readings;
        }

        // Yearly values and occasional gaugings are all far apart, so a gap must also be long for this table.
        var medianStep = readings.MedianStep();
        bool IsFar(int i) => readings.GapBefore(i) > ShortestGapSteps * medianStep;
        var first = nearStart.Where(IsFar).LastOrDefault(0);
        var end = nearEnd.Where(IsFar).FirstOrDefault(readings.Count);
        return [.. readings.Take(end).Skip(first)];
    }
}
