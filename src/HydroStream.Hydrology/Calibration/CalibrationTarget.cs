using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Hydrology.Calibration;

/// <summary>A gauge or a meter to calibrate against.</summary>
/// <param name="Reach">The reach at whose outlet it measures.</param>
/// <param name="Intervals">The hours of each of its readings, in order.</param>
internal abstract record CalibrationTarget(int Reach, IReadOnlyList<HourRange> Intervals)
{
    public const int MinReadings = 20;

    /// <summary>A few long readings will do instead, such as the bills of three months.</summary>
    public const int MinLongReadings = 3;

    private const int MinHoursOfLongReadings = 80 * Hour.PerDay;

    /// <summary>A model's errors last about this long, so readings within it tell little more than one does.</summary>
    private const double ErrorMemoryHours = 14 * Hour.PerDay;

    public int ObservedHours => Intervals.Sum(hours => hours.Length);

    /// <summary>The years of daily readings that would tell as much. Twelve bills count as about half a year.</summary>
    public double EffectiveYears => Intervals.Sum(hours => Math.Min(hours.Length, ErrorMemoryHours)) / Hour.PerYear;

    /// <summary>Whether there are enough readings, and they are not all the same.</summary>
    public bool IsInformative
    {
        get
        {
            var hasLongReadings = Intervals.Count >= MinLongReadings && ObservedHours >= MinHoursOfLongReadings;
            return (Intervals.Count >= MinReadings || hasLongReadings) && Values.Distinct().Skip(1).Any();
        }
    }

    protected abstract IEnumerable<double> Values { get; }

    public abstract Objective CreateObjective(int setCount);

    /// <summary>Scores the reach's modelled flow in the terms of what was measured: flow, or power.</summary>
    public abstract SkillMoments Score(HourlySeries modelM3s);

    /// <summary>What the readings say of the reach's flow.</summary>
    public abstract IReadOnlyList<Observation> Flows(HourlySeries modelM3s);
}
