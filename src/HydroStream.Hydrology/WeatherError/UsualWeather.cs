using HydroStream.Hydrology.Runoff;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.WeatherError;

/// <summary>A basin's usual weather, with a value for the middle of each month.</summary>
/// <param name="RainMmPerDay">The mean precipitation.</param>
/// <param name="TemperatureC">The mean temperature; null if some month has none.</param>
/// <param name="DeviationC">The standard deviation of a day's mean temperature; null likewise.</param>
internal sealed record UsualWeather(double[] RainMmPerDay, double[]? TemperatureC, double[]? DeviationC)
{
    private const int Months = 12;
    private const int MinDaysPerMonth = 10;
    private const double MinDeviationC = 0.5;

    /// <param name="weather">A basin's mean weather.</param>
    /// <returns>Null unless every month has some precipitation data.</returns>
    public static UsualWeather? Of(Forcing weather)
    {
        var rainMmPerHour = DailyMeansByMonth(weather.PrecipitationMm);
        if (rainMmPerHour is null)
        {
            return null;
        }
        var temperaturesC = DailyMeansByMonth(weather.TemperatureC);
        return new UsualWeather(
            Smooth([.. rainMmPerHour.Select(month => month.Average() * Hour.PerDay)]),
            temperaturesC?.Select(month => month.Average()).ToArray(),
            temperaturesC is null ? null : Smooth([.. temperaturesC.Select(DeviationOf)])
        );
    }

    public UsualDay At(Hour hour)
    {
        var time = hour.Start;
        var monthsSinceMidJanuary = time.Month - 1.5 + (time.Day - 0.5) / DateTime.DaysInMonth(time.Year, time.Month);
        var position = monthsSinceMidJanuary + Months;
        double Between(double[] byMonth) =>
            double.Lerp(byMonth[(int)position % Months], byMonth[((int)position + 1) % Months], position % 1);

        return new UsualDay(
            Between(RainMmPerDay),
            TemperatureC is null ? double.NaN : Between(TemperatureC),
            DeviationC is null ? UsualDay.TemperateDeviationC : Between(DeviationC)
        );
    }

    private static double DeviationOf(List<double> temperaturesC) =>
        Math.Max(temperaturesC.StandardDeviation(), MinDeviationC);

    private static List<double>[]? DailyMeansByMonth(HourlySeries series)
    {
        List<double>[] byMonth = [.. Enumerable.Range(0, Months).Select(_ => new List<double>())];
        for (var day = series.Range.Start; day + Hour.PerDay <= series.Range.End; day += Hour.PerDay)
        {
            var mean = series.Mean(HourRange.From(day, Hour.PerDay));
            if (!double.IsNaN(mean))
            {
                byMonth[day.Start.Month - 1].Add(mean);
            }
        }
        return Array.TrueForAll(byMonth, month => month.Count >= MinDaysPerMonth) ? byMonth : null;
    }

    /// <summary>One month of a short record owes much to chance, so its neighbours count for half.</summary>
    private static double[] Smooth(double[] byMonth) =>
        [
            .. byMonth.Select(
                (own, month) => (2 * own + byMonth[(month + Months - 1) % Months] + byMonth[(month + 1) % Months]) / 4
            ),
        ];
}
