using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Calibration;

/// <summary>The time for which a basin has both weather and readings of its gauges or meters.</summary>
internal sealed class MeasuredRecord(Session session, Basin basin, HourRange weatherHours)
{
    private const int MaxHeldOutHours = Hour.PerYear;

    /// <summary>From the first reading to the last.</summary>
    public HourRange Extent { get; } =
        basin
            .Settings.GaugesAndMeters.Select(gauge => session.Readings.Extent(gauge.Id))
            .Aggregate(default(HourRange), (hull, extent) => hull.Hull(extent))
            .Intersect(weatherHours);

    /// <summary>The most hours that one gauge or meter has measured before and after a known stretch.</summary>
    public int HoursOutside(HourRange known)
    {
        var before = Extent.Intersect(new HourRange(Hour.Earliest, known.Start));
        var after = Extent.Intersect(new HourRange(known.End, Hour.Latest));
        return basin.Settings.GaugesAndMeters.Max(gauge =>
            Intervals(gauge.Id, before).Concat(Intervals(gauge.Id, after)).Sum(hours => hours.Length)
        );
    }

    /// <summary>
    /// The last quarter of the time that the longest record has measured in a period, and at most a year of it. It
    /// starts where a reading does, so that no bill is cut in two.
    /// </summary>
    public HourRange LastQuarter(HourRange period)
    {
        var intervals = basin
            .Settings.GaugesAndMeters.Select(gauge => Intervals(gauge.Id, period))
            .OrderByDescending(all => all.Sum(hours => hours.Length))
            .First();
        var wantedHours = Math.Min(intervals.Sum(hours => hours.Length) / 4, MaxHeldOutHours);

        var start = period.End;
        var count = 0;
        var takenHours = 0;
        foreach (var hours in Enumerable.Reverse(intervals))
        {
            if (count >= CalibrationTarget.MinLongReadings && takenHours + hours.Length / 2 >= wantedHours)
            {
                break;
            }
            start = hours.Start;
            count++;
            takenHours += hours.Length;
        }
        return period with { Start = start };
    }

    private List<HourRange> Intervals(string gaugeId, HourRange period)
    {
        if (period.IsEmpty)
        {
            return [];
        }
        var trusted = session.Readings.Read(gaugeId, period).Where(reading => reading.IsTrusted);
        return Observation.From(trusted).ConvertAll(one => one.Hours).FindAll(hours => period.Contains(hours.Start));
    }
}
