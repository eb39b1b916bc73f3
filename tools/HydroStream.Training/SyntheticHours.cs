using System.Numerics.Tensors;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Training;

/// <summary>
/// Gives daily weather synthetic hours: a daily cycle of temperature, and rain in one spell a day. Providers' weather
/// is hourly, and melts snow and wets leaves otherwise than the same days spread evenly. The sample has only days.
/// </summary>
internal static class SyntheticHours
{
    private const int ShortestSpellHours = 6;
    private const int LongestSpellHours = 18;
    private const int WarmestSolarHour = 15;

    /// <param name="catchment">Its weather is in whole days, each spread evenly.</param>
    /// <param name="days">The days that are wanted.</param>
    /// <param name="rangeC">The range of temperature within each day.</param>
    /// <param name="random">Places each day's rain.</param>
    public static Forcing Of(LumpedCatchment catchment, HourRange days, double rangeC, Random random)
    {
        var rainMm = catchment.Weather.PrecipitationMm.Slice(days);
        var temperatureC = catchment.Weather.TemperatureC.Slice(days);
        var warmestHour = WarmestSolarHour - catchment.Climate.Centre.Lon / 360 * Hour.PerDay;
        var cycle = Enumerable
            .Range(0, Hour.PerDay)
            .Select(hour => double.CosPi(2 * (hour - warmestHour) / Hour.PerDay));
        float[] cycleC = [.. cycle.Select(share => (float)(share * rangeC / 2))];
        for (var start = days.Start; start < days.End; start += Hour.PerDay)
        {
            var day = HourRange.From(start, Hour.PerDay);
            TensorPrimitives.Add(temperatureC.Rows(day), cycleC, temperatureC.Rows(day));

            var totalMm = rainMm[start] * Hour.PerDay;
            var spellHours = random.Next(ShortestSpellHours, LongestSpellHours + 1);
            var spell = HourRange.From(start + random.Next(Hour.PerDay - spellHours + 1), spellHours);
            rainMm.Rows(day).Clear();
            rainMm.Rows(spell).Fill(totalMm / spellHours);
        }
        return catchment.Weather with { PrecipitationMm = rainMm, TemperatureC = temperatureC };
    }
}
