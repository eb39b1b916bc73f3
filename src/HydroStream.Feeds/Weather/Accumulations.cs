namespace HydroStream.Feeds.Weather;

/// <summary>
/// De-accumulates totals whose windows overlap. A provider may give totals since the run began, totals that restart
/// every few hours, or both at once.
/// </summary>
internal static class Accumulations
{
    /// <summary>
    /// Returns amounts over intervals that do not overlap, in order of time. They add up to the totals and are never
    /// negative.
    /// </summary>
    /// <param name="windows">One variable of one member of one run, with no gaps and no window twice.</param>
    public static IEnumerable<WeatherField> ToIntervalAmounts(IEnumerable<WeatherField> windows)
    {
        var ordered = windows.Where(window => window.End > window.Start).OrderBy(window => window.Start);
        return GroupOverlapping(ordered).SelectMany(Deaccumulate);
    }

    private static List<List<WeatherField>> GroupOverlapping(IEnumerable<WeatherField> orderedWindows)
    {
        var groups = new List<List<WeatherField>>();
        var latestEnd = DateTimeOffset.MinValue;
        foreach (var window in orderedWindows)
        {
            if (window.Start >= latestEnd)
            {
                groups.Add([]);
            }
            groups[^1].Add(window);
            if (window.End > latestEnd)
            {
                latestEnd = window.End;
            }
        }
        return groups;
    }

    private static List<WeatherField> Deaccumulate(List<WeatherField> windows)
    {
        if (windows.Count < 2)
        {
            return windows;
        }
        var totals = RunningTotals(windows);
        var times = totals.Keys.ToList();
        var finalTotals = totals[times[^1]];
        var unitCount = finalTotals.Length;
        var previousTotals = new double[unitCount];
        var amounts = new List<WeatherField>();
        for (var i = 1; i < times.Count; i++)
        {
            var totalsAtEnd = totals[times[i]];
            var values = new float[unitCount];
            for (var unit = 0; unit < unitCount; unit++)
            {
                // Packing can make a total dip. Holding it level until it catches up keeps the sum, and keeps every
                // amount from being negative.
                var total = Math.Max(previousTotals[unit], Math.Min(totalsAtEnd[unit], finalTotals[unit]));
                values[unit] = (float)(total - previousTotals[unit]);
                previousTotals[unit] = total;
            }
            amounts.Add(windows[0] with { Start = times[i - 1], End = times[i], Values = values });
        }
        return amounts;
    }

    /// <summary>
    /// Works out each unit's total since the first window began, at every time where a window starts or ends. A window
    /// gives the total at one of its ends from that at the other. Short windows go first, being packed more finely.
    /// </summary>
    private static SortedDictionary<DateTimeOffset, double[]> RunningTotals(List<WeatherField> windows)
    {
        var windowsTouching = windows
            .SelectMany(window => new[] { (Time: window.Start, Window: window), (Time: window.End, Window: window) })
            .ToLookup(end => end.Time, end => end.Window);
        var first = windows[0];
        var totals = new SortedDictionary<DateTimeOffset, double[]> { [first.Start] = new double[first.Values.Length] };
        var shortestFirst = new PriorityQueue<WeatherField, TimeSpan>(
            windowsTouching[first.Start].Select(window => (window, window.End - window.Start))
        );
        while (shortestFirst.Count > 0)
        {
            var window = shortestFirst.Dequeue();
            var isStartKnown = totals.ContainsKey(window.Start);
            var knownTime = isStartKnown ? window.Start : window.End;
            var otherTime = isStartKnown ? window.End : window.Start;
            if (totals.ContainsKey(otherTime))
            {
                continue;
            }
            var sign = isStartKnown ? 1 : -1;
            totals[otherTime] = [.. totals[knownTime].Select((total, unit) => total + sign * window.Values[unit])];
            shortestFirst.EnqueueRange(windowsTouching[otherTime].Select(next => (next, next.End - next.Start)));
        }
        return totals;
    }
}
