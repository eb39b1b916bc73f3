using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Forecasting.Verification;

/// <summary>
/// The forecast that knows only the season: what the river did within a week of this date in earlier years.
/// </summary>
internal sealed class Climatology(IEnumerable<Observation> earlier)
{
    private const int HalfWindowDays = 7;
    private const int LeapYearDays = 366;

    private readonly ILookup<int, float> _byDay = earlier.ToLookup(
        observation => observation.Hours.Start.Start.DayOfYear,
        observation => (float)observation.FlowM3s
    );
    private readonly Dictionary<int, float[]> _quantiles = [];

    /// <summary>Equally likely flows; none for a season that was never measured.</summary>
    public float[] At(Hour hour)
    {
        var day = hour.Start.DayOfYear;
        if (!_quantiles.TryGetValue(day, out var flowsM3s))
        {
            flowsM3s = QuantilesAround(day);
            _quantiles[day] = flowsM3s;
        }
        return flowsM3s;
    }

    private static int WrapDayOfYear(int day) => (day - 1 + LeapYearDays) % LeapYearDays + 1;

    private float[] QuantilesAround(int dayOfYear)
    {
        var days = Enumerable.Range(dayOfYear - HalfWindowDays, 2 * HalfWindowDays + 1).Select(WrapDayOfYear);
        float[] sortedM3s = [.. days.SelectMany(day => _byDay[day]).Order()];
        if (sortedM3s.Length == 0)
        {
            return [];
        }
        var probabilities = Enumerable.Range(0, ErrorModel.Levels).Select(level => ErrorModel.Probability(level));
        return [.. probabilities.Select(probability => (float)Band.Quantile(sortedM3s, probability))];
    }
}
