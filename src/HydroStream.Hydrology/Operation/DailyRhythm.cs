namespace HydroStream.Hydrology.Operation;

/// <summary>
/// Finds the hours in which a record of daily values, repeated over each day's hours, moves on to the next day. A whole
/// day's change of the river then comes at once, and is no fault.
/// </summary>
internal sealed class DailyRhythm
{
    private const int MemoryHours = 4 * Hour.PerWeek;
    private const int FewestJumps = 2;
    private const double SmallestLogJump = 0.03;
    private const double LeastShareAtOneHour = 0.6;

    private readonly Queue<Hour> _jumps = new();
    private readonly int[] _jumpsByHourOfDay = new int[Hour.PerDay];

    /// <summary>Whether most of the recent jumps came at this hour of the day.</summary>
    public bool TurnsAt(Hour hour)
    {
        while (_jumps.TryPeek(out var oldest) && hour - oldest > MemoryHours)
        {
            _jumpsByHourOfDay[_jumps.Dequeue().PlaceIn(Hour.PerDay)]--;
        }
        var atThisHour = _jumpsByHourOfDay[hour.PlaceIn(Hour.PerDay)];
        return atThisHour >= FewestJumps && atThisHour >= LeastShareAtOneHour * _jumps.Count;
    }

    public void See(MeterStep earlier, MeterStep later)
    {
        var isHourly = later.Hours.Length == 1 && later.Hours.Start == earlier.Hours.End;
        if (isHourly && Math.Abs(Math.Log(later.RiverM3s / earlier.RiverM3s)) > SmallestLogJump)
        {
            _jumps.Enqueue(later.Hours.Start);
            _jumpsByHourOfDay[later.Hours.Start.PlaceIn(Hour.PerDay)]++;
        }
    }
}
