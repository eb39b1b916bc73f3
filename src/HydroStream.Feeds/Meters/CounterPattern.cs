using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Meters;

/// <summary>
/// How a column's numbers rise and fall, which tells a running total from the amounts of single steps.
/// </summary>
internal sealed class CounterPattern
{
    /// <summary>
    /// A fall to less than this share of the number before is a new start. A counter has no smaller falls.
    /// </summary>
    private const double RestartShare = 0.5;

    private const int RisesPerSmallFall = 30;
    private const int RisesPerRestart = 2;

    private readonly List<Reading> _restarts = [];

    /// <param name="readings">Sorted by time, with or without gaps.</param>
    public CounterPattern(IEnumerable<Reading> readings)
    {
        var previous = double.NaN;
        foreach (var reading in readings.Where(reading => !double.IsNaN(reading.Value)))
        {
            if (reading.Value > previous)
            {
                Rises++;
            }
            else if (reading.Value < RestartShare * previous)
            {
                _restarts.Add(reading);
            }
            else if (reading.Value < previous)
            {
                SmallFalls++;
            }
            else if (reading.Value == previous && previous > 0)
            {
                Standstills++;
            }
            previous = reading.Value;
        }
    }

    public int Rises { get; }

    public int SmallFalls { get; }

    /// <summary>The times that a number above zero was repeated.</summary>
    public int Standstills { get; }

    public int Restarts => _restarts.Count;

    /// <summary>Whether it falls no more often than a counter does through glitches and new starts.</summary>
    public bool MayBeCounter => SmallFalls * RisesPerSmallFall <= Rises && Restarts * RisesPerRestart <= Rises;

    /// <summary>
    /// Whether four in five of its new starts come at one time of day, give or take a change of the clocks.
    /// </summary>
    public bool RestartsDaily
    {
        get
        {
            int Near(int hour) =>
                _restarts.Count(restart => (restart.Start.Hour - hour + Hour.PerDay) % Hour.PerDay <= 1);

            return Restarts > 0 && 5 * Enumerable.Range(0, Hour.PerDay).Max(Near) >= 4 * Restarts;
        }
    }
}
