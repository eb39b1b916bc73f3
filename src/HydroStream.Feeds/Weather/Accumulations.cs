namespace HydroStream.Feeds.Weather;

/// <summary>Untangles totals over windows that overlap: since the run began, in buckets, or both at once.</summary>
internal static class Accumulations
{
    /// <summary>Amounts over intervals that do not overlap, by time. They keep the totals and are never negative.</summary>
    /// <param name="windows">One variable of one member of one run, with no gaps and no window twice.</param>
    public static IEnumerable<WeatherField> Separate(IEnumerable<WeatherField> windows)
    {
        var tangle = new List<WeatherField>();
        var end = DateTimeOffset.MinValue;
        foreach (var window in windows.Where(window => window.End > window.Start).OrderBy(window => window.Start))
        {
            if (window.Start >= end)
            {
                foreach (var amount in Untangle(tangle))
                {
                    yield return amount;
                }
                tangle = [];
            }
            tangle.Add(window);
            end = window.End > end ? window.End : end;
        }
        foreach (var amount in Untangle(tangle))
        {
            yield return amount;
        }
    }

    private static List<WeatherField> Untangle(List<WeatherField> windows)
    {
        if (windows.Count < 2)
        {
            return windows;
        }

        // Each window ties the running total at its end to that at its start. Short ones go first, being packed more finely.
        var units = windows[0].Values.Length;
        var ties = windows
            .SelectMany(w => new[] { (Time: w.Start, Window: w), (Time: w.End, Window: w) })
            .ToLookup(tie => tie.Time, tie => tie.Window);
        var totals = new SortedDictionary<DateTimeOffset, double[]> { [windows[0].Start] = new double[units] };
        var frontier = new PriorityQueue<WeatherField, TimeSpan>(
            ties[windows[0].Start].Select(w => (w, w.End - w.Start))
        );
        while (frontier.TryDequeue(out var window, out _))
        {
            var (from, to, sign) = totals.ContainsKey(window.Start)
                ? (window.Start, window.End, 1)
                : (window.End, window.Start, -1);
            if (!totals.ContainsKey(to))
            {
                totals[to] = [.. totals[from].Select((total, unit) => total + sign * window.Values[unit])];
                frontier.EnqueueRange(ties[to].Select(w => (w, w.End - w.Start)));
            }
        }

        // Packing can make a total dip. Holding it level until it catches up keeps the sum and every amount positive.
        var (times, final, reached) = (totals.Keys.ToList(), totals.Values.Last(), new double[units]);
        var amounts = new List<WeatherField>();
        foreach (var (start, end) in times.Zip(times.Skip(1)))
        {
            var values = new float[units];
            for (var unit = 0; unit < units; unit++)
            {
                var total = Math.Max(reached[unit], Math.Min(totals[end][unit], final[unit]));
                (values[unit], reached[unit]) = ((float)(total - reached[unit]), total);
            }
            amounts.Add(windows[0] with { Start = start, End = end, Values = values });
        }
        return amounts;
    }
}
