using System.Numerics.Tensors;

namespace HydroStream.Feeds.Weather;

/// <summary>
/// Resamples weather to hours: longer steps are spread over their hours, and shorter ones combined. A field holds one
/// variable at one time, with a value for each unit (the land that drains to one reach).
/// </summary>
internal static class HourlyWeather
{
    /// <summary>Instantaneous values, such as temperatures, are interpolated over at most this long.</summary>
    public const int MaxInterpolationHours = 6;

    /// <summary>
    /// Puts fields in order of time and removes gaps, repeats and overlaps. Of two fields for one interval, the later
    /// in the list counts.
    /// </summary>
    /// <param name="fields">One variable of one ensemble member of one run.</param>
    public static List<WeatherField> Normalise(IEnumerable<WeatherField> fields)
    {
        var present = fields.Where(field => !field.IsGap).ToList();
        if (AreOrderedIntervals(present))
        {
            return present;
        }
        var distinct = Enumerable.Reverse(present).DistinctBy(field => (field.Start, field.End)).ToList();
        return distinct[0].Variable == Quantity.Temperature
            ? [.. distinct.OrderBy(field => field.Start)]
            : [.. Accumulations.ToIntervalAmounts(distinct)];
    }

    /// <summary>
    /// Gives each hour's amount, or its mean temperature. An amount is a gap if the fields cover only part of its hour.
    /// </summary>
    /// <param name="fields">One variable of one ensemble member of one run. There must be at least one.</param>
    public static HourlySeries Resample(IReadOnlyList<WeatherField> fields)
    {
        var range = fields.Aggregate(default(HourRange), (hull, field) => hull.Hull(field.Hours));
        var sums = new HourlySums(range, fields[0].Values.Length, isMean: fields[0].Variable == Quantity.Temperature);
        var ordered = Normalise(fields);
        foreach (var field in ordered.Where(field => field.Start < field.End))
        {
            sums.Add(field.Start, field.End, field.Values, field.Values);
        }
        AddInstants(sums, ordered.FindAll(field => field.Start == field.End));
        return sums.Finish();
    }

    private static bool AreOrderedIntervals(List<WeatherField> fields)
    {
        var previousEnd = DateTimeOffset.MinValue;
        foreach (var field in fields)
        {
            if (field.End <= field.Start || field.Start < previousEnd)
            {
                return false;
            }
            previousEnd = field.End;
        }
        return true;
    }

    private static void AddInstants(HourlySums sums, List<WeatherField> instants)
    {
        foreach (var (i, instant) in instants.Index())
        {
            var next = i + 1 < instants.Count ? instants[i + 1] : null;
            if (next is not null && (next.Start - instant.Start).TotalHours <= MaxInterpolationHours)
            {
                sums.Add(instant.Start, next.Start, instant.Values, next.Values);
            }
            else
            {
                // The last instant before a gap holds for the rest of its hour.
                sums.Add(instant.Start, instant.Hours.End.Start, instant.Values, instant.Values);
            }
        }
    }

    /// <summary>Collects each unit's weather hour by hour, and counts how much of each hour has been covered.</summary>
    private sealed class HourlySums(HourRange range, int unitCount, bool isMean)
    {
        /// <summary>An hour covered to more than this share is complete but for rounding.</summary>
        private const double CompleteShare = 0.999;

        private readonly float[] _sums = new float[range.Length * unitCount];
        private readonly double[] _coveredShares = new double[range.Length];

        /// <summary>Adds an interval over which the values change linearly from one array to the other.</summary>
        public void Add(DateTimeOffset start, DateTimeOffset end, float[] startValues, float[] endValues)
        {
            var firstHour = range.Start;
            var origin = firstHour.Start;
            var startHours = (start - origin).TotalHours;
            var endHours = (end - origin).TotalHours;
            var durationHours = endHours - startHours;
            var isConstant = ReferenceEquals(startValues, endValues);
            for (var hour = (int)startHours; hour < Math.Min(endHours, range.Length); hour++)
            {
                var overlapStart = Math.Max(startHours, hour);
                var overlapEnd = Math.Min(endHours, hour + 1);
                var overlapHours = overlapEnd - overlapStart;
                var weight = isMean ? overlapHours : overlapHours / durationHours;
                var row = Row(hour);
                if (isConstant && weight == 1 && _coveredShares[hour] == 0)
                {
                    // Fresh memory that is read before it is written costs the system two page faults.
                    startValues.CopyTo(row);
                }
                else if (isConstant)
                {
                    TensorPrimitives.MultiplyAdd(startValues, (float)weight, row, row);
                }
                else
                {
                    var progress = ((overlapStart + overlapEnd) / 2 - startHours) / durationHours;
                    TensorPrimitives.MultiplyAdd(startValues, (float)(weight * (1 - progress)), row, row);
                    TensorPrimitives.MultiplyAdd(endValues, (float)(weight * progress), row, row);
                }
                _coveredShares[hour] += overlapHours;
            }
        }

        public HourlySeries Finish()
        {
            for (var hour = 0; hour < _coveredShares.Length; hour++)
            {
                if (_coveredShares[hour] != 1)
                {
                    var row = Row(hour);
                    TensorPrimitives.Divide(row, Divisor(_coveredShares[hour]), row);
                }
            }
            return new HourlySeries(range.Start, _sums, unitCount);
        }

        /// <summary>A mean is taken over the covered part of its hour, but an incomplete amount becomes NaN.</summary>
        private float Divisor(double coveredShare)
        {
            if (isMean)
            {
                return (float)coveredShare;
            }
            return coveredShare > CompleteShare ? 1 : float.NaN;
        }

        private Span<float> Row(int hour) => _sums.AsSpan(hour * unitCount, unitCount);
    }
}
