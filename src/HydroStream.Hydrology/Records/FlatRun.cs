namespace HydroStream.Hydrology.Records;

/// <summary>
/// Judges whether a river should have moved while its gauge repeated one value. A steady low flow in steady weather is
/// what a drought looks like, so being flat is not enough to make a reading suspect.
/// </summary>
/// <param name="start">The hour of the run's first reading.</param>
/// <param name="flowM3s">The repeated value.</param>
/// <param name="earlier">The trusted readings before the run, newest first.</param>
/// <param name="rainMm">The rain on the gauge's catchment in an hour; NaN where it is not known.</param>
internal sealed class FlatRun(Hour start, double flowM3s, IEnumerable<Reading> earlier, Func<Hour, float> rainMm)
{
    /// <summary>Older evidence is not used, so that a verdict does not depend on where a replay starts.</summary>
    private const int MemoryHours = 3 * Hour.PerWeek;

    /// <summary>A river has this long to answer the rain.</summary>
    private const int ResponseHours = 6;

    // A river answers when the rain of up to three days differs by this much from that of as many hours before.
    private const int RainSpanHours = 3 * Hour.PerDay;
    private const double TellingRainMm = 20;

    // A flow this many times the recent lowest must recede, unless this much rain in two days keeps it up.
    private const double RaisedRatio = 1.5;
    private const double SustainingRainMm = 5;
    private const int SustainingHours = 2 * Hour.PerDay;

    private readonly Hour _start = start;
    private Hour _rainSeenUntil = start;
    private Hour? _lastRainChange;

    /// <summary>Must be asked in order of time.</summary>
    public bool ShouldHaveMovedBy(Hour hour) => HasRainChangedBy(hour) || ShouldHaveRecededBy(hour);

    private bool HasRainChangedBy(Hour hour)
    {
        while (_rainSeenUntil < hour - ResponseHours)
        {
            _rainSeenUntil++;

            // Both spans lie within the run, because the gauge did answer whatever came before it.
            var spanHours = Math.Min((_rainSeenUntil - _start) / 2, RainSpanHours);
            var laterMm = RainBefore(_rainSeenUntil, spanHours);
            var earlierMm = RainBefore(_rainSeenUntil - spanHours, spanHours);
            if (Math.Abs(laterMm - earlierMm) >= TellingRainMm)
            {
                _lastRainChange = _rainSeenUntil;
            }
        }
        return _lastRainChange is { } change && hour - change <= MemoryHours;
    }

    private bool ShouldHaveRecededBy(Hour hour)
    {
        var recent = earlier.TakeWhile(reading => reading.Start >= (hour - MemoryHours).Start);
        var isRaised = recent.Any(reading => flowM3s > RaisedRatio * (reading.Value + Screening.FloorM3s));
        var isSustained = RainBefore(hour, SustainingHours) >= SustainingRainMm;
        return isRaised && !isSustained;
    }

    private double RainBefore(Hour end, int hours)
    {
        var sumMm = 0.0;
        for (var hour = end - hours; hour < end; hour++)
        {
            sumMm += rainMm(hour);
        }
        return sumMm;
    }
}
