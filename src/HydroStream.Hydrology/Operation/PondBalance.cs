using HydroStream.Hydrology.Power;

namespace HydroStream.Hydrology.Operation;

/// <summary>
/// Infers a pond's inflow from its water balance: what the turbines took, plus the change in what it holds. Where its
/// level is not measured, the balance is struck between the ends of bursts, when the pond is about equally low.
/// </summary>
internal sealed class PondBalance(PowerCurve curve, Pond pond, Func<Hour, int> dayNumberOf)
{
    /// <summary>A fall of the release by this share from one hour to the next is the end of a burst.</summary>
    private const double BurstEndShare = 0.25;

    /// <summary>A balance spans one day for each this many hours of full load that the pond holds.</summary>
    private const double PondHoursPerDay = 6;

    private const int MostDays = 7;

    /// <summary>
    /// A day's last burst so far counts before the day is over, if it ends this near to the usual time.
    /// </summary>
    private const int EarlyHours = 3;

    /// <summary>Above this share of the rated flow, a pond has most likely spilled.</summary>
    private const double SpillingLoad = 0.85;

    private static readonly int[] LevelSpansHours = [1, 2, 3, 4, 6, 8, 12];

    private readonly double _ratedM3s = curve.Plant.RatedFlowM3s;
    private readonly TurbineFlow _turbines = new(curve);

    private double PondHours => pond.UsableM3 / _ratedM3s / Hour.Seconds;

    /// <summary>A step for each stretch of a meter's readings over which the balance can be struck.</summary>
    public List<MeterStep> Steps(IReadOnlyList<MeteredPower> powers)
    {
        var releasesM3s = powers
            .Select((power, i) => _turbines.MeanM3s(power.PowerKw, RunsThrough(powers, i)))
            .ToArray();
        var steps = new List<MeterStep>();
        int? first = null;
        foreach (var end in Marks(powers, releasesM3s))
        {
            if (first is { } start && IsUnbroken(powers, start, end))
            {
                steps.Add(StepOver(powers, releasesM3s, start, end));
            }
            first = end;
        }
        return steps;
    }

    /// <summary>A plant that ran before and after a reading most likely ran all through it.</summary>
    private static bool RunsThrough(IReadOnlyList<MeteredPower> powers, int index)
    {
        var powerKw = powers[index].PowerKw;
        bool IsAlike(int other) =>
            other < 0 || other >= powers.Count || Math.Abs(powers[other].PowerKw - powerKw) <= BurstEndShare * powerKw;
        return powers[index].Hours.Length == 1 && (IsAlike(index - 1) || IsAlike(index + 1));
    }

    private static bool IsUnbroken(IReadOnlyList<MeteredPower> powers, int first, int end) =>
        Enumerable.Range(first + 1, end - first - 1).All(i => powers[i].Hours.Start == powers[i - 1].Hours.End);

    private static Hour EdgeBefore(IReadOnlyList<MeteredPower> powers, int index) =>
        index < powers.Count ? powers[index].Hours.Start : powers[^1].Hours.End;

    /// <summary>
    /// The places between readings at which the pond's level is known, or is about the same each time.
    /// </summary>
    private IEnumerable<int> Marks(IReadOnlyList<MeteredPower> powers, double[] releasesM3s)
    {
        var spanHours = LevelSpansHours.FirstOrDefault(hours => hours >= PondHours / 2, LevelSpansHours[^1]);
        var days = Math.Clamp((int)Math.Ceiling(PondHours / PondHoursPerDay - 0.1), 1, MostDays);
        var periods = Enumerable
            .Range(0, powers.Count)
            .GroupBy(i => dayNumberOf(powers[i].Hours.Start) / days)
            .ToList();
        var lastMark = Hour.Earliest;
        var lastBurstEnd = Hour.Earliest;
        foreach (var (number, period) in periods.Index())
        {
            var edges = period.Select(i => i + 1).ToList();
            var burstEnds = edges.FindAll(edge => EndsBurst(powers, releasesM3s, edge));
            var marks = edges.FindAll(edge => HasLevel(EdgeBefore(powers, edge), spanHours));
            var runsSteadily = burstEnds.Count == 0 && powers[period.First()].Hours.Start - lastBurstEnd > Hour.PerDay;
            var isUnderWay = number == periods.Count - 1 && dayNumberOf(powers[^1].Hours.End) / days == period.Key;
            if (marks.Count > 0)
            {
                lastBurstEnd = burstEnds.Count > 0 ? EdgeBefore(powers, burstEnds[^1]) : lastBurstEnd;
            }
            else if (runsSteadily && (period.All(i => releasesM3s[i] > 0) || powers[period.First()].Hours.Length > 1))
            {
                marks = edges;
            }
            else if (burstEnds.Count > 0)
            {
                lastBurstEnd = EdgeBefore(powers, burstEnds[^1]);
                var isDue = lastBurstEnd - lastMark >= days * Hour.PerDay - EarlyHours;
                marks = !isUnderWay || isDue ? [burstEnds[^1]] : [];
            }
            else if (!isUnderWay && releasesM3s[edges[^1] - 1] > 0)
            {
                marks = [edges[^1]];
            }
            foreach (var mark in marks)
            {
                lastMark = EdgeBefore(powers, mark);
                yield return mark;
            }
        }
    }

    private bool HasLevel(Hour hour, int spanHours) =>
        hour.PlaceIn(spanHours) == 0 && !double.IsNaN(pond.StoredM3At(hour));

    private static bool EndsBurst(IReadOnlyList<MeteredPower> powers, double[] releasesM3s, int edge) =>
        edge < powers.Count
        && powers[edge].Hours.Length == 1
        && releasesM3s[edge] < (1 - BurstEndShare) * releasesM3s[edge - 1];

    private MeterStep StepOver(IReadOnlyList<MeteredPower> powers, double[] releasesM3s, int first, int end)
    {
        var hours = new HourRange(powers[first].Hours.Start, powers[end - 1].Hours.End);
        double MeanOf(Func<int, double> value) =>
            Enumerable.Range(first, end - first).Sum(i => value(i) * powers[i].Hours.Length) / hours.Length;

        var releasedM3s = MeanOf(i => releasesM3s[i]);
        var gainedM3s = (pond.StoredM3At(hours.End) - pond.StoredM3At(hours.Start)) / (hours.Length * Hour.Seconds);
        var hasLevels = !double.IsNaN(gainedM3s);
        var inflowM3s = Math.Max(releasedM3s + (hasLevels ? gainedM3s : 0), 0);
        var mayHaveSpilled = hasLevels
            ? pond.StoredM3At(hours.End) >= Meter.FullLoadShare * pond.UsableM3
                && (releasedM3s == 0 || releasedM3s >= SpillingLoad * _ratedM3s)
            : releasedM3s >= (hours.Length > 1 ? SpillingLoad : Meter.FullLoadShare) * _turbines.AtCapacityM3s;
        var riverM3s = inflowM3s > 0 ? curve.RiverM3sFor(inflowM3s, hours.Start) : double.NaN;
        return new MeterStep(hours, MeanOf(i => powers[i].PowerKw), riverM3s, mayHaveSpilled)
        {
            Shortfall = curve.Plant.HasOutageIn(hours) ? Shortfall.Outage : Shortfall.None,
        };
    }
}
