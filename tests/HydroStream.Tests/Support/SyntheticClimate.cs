using HydroStream.Hydrology.Runoff;

namespace HydroStream.Tests.Support;

/// <summary>Synthetic daily weather with seasons, like that of a wet upland at 45° north.</summary>
internal sealed class SyntheticClimate
{
    /// <param name="days">The length of the record.</param>
    /// <param name="meanC">The mean temperature.</param>
    /// <param name="swingC">Half the difference between summer and winter.</param>
    public SyntheticClimate(int days, double meanC = 7, double swingC = 11)
    {
        var random = new Random(3);
        var isWet = false;
        var anomalyC = 0.0;
        for (var day = 0; day < days; day++)
        {
            isWet = random.NextDouble() < (isWet ? 0.55 : 0.3);
            anomalyC = 0.7 * anomalyC + swingC * 0.8 * (random.NextDouble() - 0.5);
            RainMm.Add(isWet ? Math.Round(-8.5 * Math.Log(1 - random.NextDouble()), 1) : 0);
            TemperatureC.Add(Math.Round(meanC - swingC * double.CosPi(2 * (day - 20) / 365.25) + anomalyC, 1));
        }
    }

    public static Hour Start { get; } = Service.At("2001-01-01T00:00Z");

    public List<double> RainMm { get; } = [];

    public List<double> TemperatureC { get; } = [];

    public static Hour Day(int day) => Start + Hour.PerDay * day;

    /// <summary>Each day spread evenly over 24 hours, from a given hour on.</summary>
    public Forcing ToForcing(Hour start)
    {
        HourlySeries Spread(IEnumerable<double> daily) =>
            new(start, [.. daily.SelectMany(value => Enumerable.Repeat((float)value, Hour.PerDay))]);

        var rainMm = Spread(RainMm.Select(mm => mm / Hour.PerDay));
        return new Forcing(rainMm, Spread(TemperatureC), new HourlySeries(rainMm.Range));
    }

    public string ToCsv(int days, double rainFactor = 1) =>
        "date,precipitation_mm,temperature_c\n"
        + string.Concat(
            Enumerable
                .Range(0, days)
                .Select(day => $"{Day(day).Start:yyyy-MM-dd},{RainMm[day] * rainFactor:0.0##},{TemperatureC[day]}\n")
        );
}
