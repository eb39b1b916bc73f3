namespace HydroStream.Pipeline.Ingest;

/// <summary>Turns the hours that are wanted from an archive into the periods to ask for.</summary>
internal static class ArchivePeriods
{
    public const int LongestHours = 365 * Hour.PerDay;

    /// <summary>Covers the hours with periods of at most a year, the newest first.</summary>
    public static List<HourRange> Covering(IEnumerable<HourRange> wanted)
    {
        var periods = new List<HourRange>();
        var sorted = wanted.Where(range => !range.IsEmpty).OrderBy(range => range.Start);
        foreach (var range in Enumerable.Reverse(HourRange.Join(sorted, gapHours: 1)))
        {
            if (periods.Count > 0 && periods[^1].End - range.Start <= LongestHours)
            {
                periods[^1] = periods[^1].Hull(range);
                continue;
            }
            for (var end = range.End; end > range.Start; end -= LongestHours)
            {
                periods.Add(new HourRange(Hour.Max(range.Start, end - LongestHours), end));
            }
        }
        return periods;
    }
}
