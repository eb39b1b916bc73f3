using System.Numerics.Tensors;

namespace HydroStream.Feeds.Weather;

/// <summary>Puts weather on the model's clock: coarser values are spread over their hours and finer ones gathered.</summary>
internal static class HourlyWeather
{
    /// <summary>Instants further apart than this many hours leave a gap between them.</summary>
    public const int LongestInterpolation = 6;

    /// <summary>By time, without gaps, repeats or overlaps. Of two fields for one interval, the later in the list counts.</summary>
    /// <param name="fields">One variable of one member of one run.</param>
    public static List<WeatherField> Tidy(IEnumerable<WeatherField> fields)
    {
        var present = fields.Where(field => !field.IsGap).ToList();
        if (
            Enumerable
                .Range(0, present.Count)
                .All(i => present[i].End > present[i].Start && (i == 0 || present[i].Start >= present[i - 1].End))
        )
        {
            return present;
        }
        var distinct = Enumerable.Reverse(present).DistinctBy(field => (field.Start, field.End)).ToList();
        return distinct[0].Variable == Quantity.Temperature
            ? [.. distinct.OrderBy(field => field.Start)]
            : [.. Accumulations.Separate(distinct)];
    }

    /// <summary>An hour that the fields cover only in part is a gap.</summary>
    /// <param name="fields">One variable of one member of one run; at least one.</param>
    public static HourlySeries Of(IReadOnlyList<WeatherField> fields)
    {
        var range = fields.Aggregate(default(HourRange), (hull, field) => hull.Hull(field.Hours));
        var (columns, isMean) = (fields[0].Values.Length, fields[0].Variable == Quantity.Temperature);
        var (sums, coveredHours) = (new float[range.Length * columns], new double[range.Length]);

        // The value moves in a straight line from the first array to the second.
        void Add(DateTimeOffset start, DateTimeOffset end, float[] first, float[] last)
        {
            var (from, to) = ((start - range.Start.Start).TotalHours, (end - range.Start.Start).TotalHours);
            for (var hour = (int)from; hour < Math.Min(to, range.Length); hour++)
            {
                var (a, b) = (Math.Max(from, hour), Math.Min(to, hour + 1));
                var (along, weight) = (((a + b) / 2 - from) / (to - from), isMean ? b - a : (b - a) / (to - from));
                var row = sums.AsSpan(hour * columns, columns);
                TensorPrimitives.MultiplyAdd(first, (float)(first == last ? weight : weight * (1 - along)), row, row);
                if (first != last)
                {
                    TensorPrimitives.MultiplyAdd(last, (float)(weight * along), row, row);
                }

                coveredHours[hour] += b - a;
            }
        }

        var tidy = Tidy(fields);
        var instants = tidy.FindAll(field => field.Start == field.End);
        tidy.FindAll(field => field.Start < field.End)
            .ForEach(field => Add(field.Start, field.End, field.Values, field.Values));
        foreach (var (i, instant) in instants.Index())
        {
            var next =
                i + 1 < instants.Count && (instants[i + 1].Start - instant.Start).TotalHours <= LongestInterpolation
                    ? instants[i + 1]
                    : null;
            // The last instant holds for the rest of its hour.
            Add(instant.Start, next?.Start ?? instant.Hours.End.Start, instant.Values, (next ?? instant).Values);
        }

        foreach (var (hour, covered) in coveredHours.Index().Where(hour => hour.Item != 1))
        {
            var row = sums.AsSpan(hour * columns, columns);
            TensorPrimitives.Divide(
                row,
                isMean ? (float)covered
                    : covered > 0.999 ? 1
                    : float.NaN,
                row
            );
        }

        return new(range.Start, sums, columns);
    }
}
