using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>The measured water in a site's pond. Each reading counts for the instant of its stamp.</summary>
internal sealed class PondLevels
{
    /// <summary>A reading further outside the pond's range than this share of it is a fault of the sensor.</summary>
    private const double RangeTolerance = 0.5;

    private static readonly TimeSpan LongestJoinedGap = TimeSpan.FromHours(3);

    private readonly List<Reading> _storedM3 = [];
    private readonly List<DateTimeOffset> _times;

    public PondLevels(Session session, SiteSettings site, HourRange hours)
    {
        if (site.PondLevel is { } level)
        {
            foreach (var reading in session.Readings.Read(SideSources.PondId(site), hours.Widen(Hour.PerDay)))
            {
                var storedM3 = level.StoredM3(reading.Value, site.PondM3);
                var clampedM3 = Math.Clamp(storedM3, 0, site.PondM3);
                var time = level.Stamp == IntervalEdge.End ? reading.End : reading.Start;
                if (reading.IsTrusted && Math.Abs(storedM3 - clampedM3) <= RangeTolerance * site.PondM3)
                {
                    _storedM3.Add(new Reading(time, time, clampedM3));
                }
            }
        }
        _times = _storedM3.ConvertAll(reading => reading.Start);
    }

    /// <summary>The newest reading at or before a time; null if there is none.</summary>
    public Reading? LastBy(DateTimeOffset time) => IndexBy(time) is >= 0 and var index ? _storedM3[index] : null;

    /// <summary>
    /// The water at the start of an hour, between the readings known by a time; NaN if none are near.
    /// </summary>
    public double StoredM3At(Hour hour, DateTimeOffset knownBy)
    {
        var index = IndexBy(hour.Start);
        if (index < 0 || _times[index] == hour.Start)
        {
            return index < 0 ? double.NaN : _storedM3[index].Value;
        }
        if (
            index + 1 == _times.Count
            || _times[index + 1] > knownBy
            || _times[index + 1] - _times[index] > LongestJoinedGap
        )
        {
            return double.NaN;
        }
        var share = (hour.Start - _times[index]) / (_times[index + 1] - _times[index]);
        return double.Lerp(_storedM3[index].Value, _storedM3[index + 1].Value, share);
    }

    private int IndexBy(DateTimeOffset time)
    {
        var found = _times.BinarySearch(time);
        return found >= 0 ? found : ~found - 1;
    }
}
