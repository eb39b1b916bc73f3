using HydroStream.Hydrology.Runoff;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Learning;

/// <summary>Works out a basin's <see cref="ClimateTraits"/> from its mean hourly weather.</summary>
internal static class ClimateSurvey
{
    private const int MinDaysOfEachMonth = 10;
    private const double WetDayMm = 1;

    /// <summary>The middle of autumn in the north, in months from the start of January.</summary>
    private const double NorthernAutumnMonths = 9.6;

    /// <summary>Keeps the traits finite where every month is as warm as the next.</summary>
    private const double MinSwingC = 0.01;

    /// <returns>Null unless there is rain, and every month has some days with rain and temperature recorded.</returns>
    public static ClimateTraits? Of(Forcing weather, double latitudeDeg)
    {
        var months = WholeDays(weather, latitudeDeg).GroupBy(day => day.Month).OrderBy(month => month.Key).ToList();
        if (months.Count(month => month.Count() >= MinDaysOfEachMonth) < CalendarMonths.PerYear)
        {
            return null;
        }
        double[] Monthly(Func<Day, double> value) => [.. months.Select(month => month.Average(value))];
        double Mean(Func<Day, double> value) => Monthly(value).Average();

        var rainMm = Monthly(day => day.RainMm);
        var petMm = Monthly(day => day.PetMm);
        var temperatureC = Monthly(day => day.TemperatureC);
        var meanRainMm = rainMm.Average();
        var rainVariance = Mean(day => Math.Pow(day.RainMm - meanRainMm, 2));
        if (meanRainMm <= 0 || petMm.Sum() <= 0)
        {
            return null;
        }
        var swingC = Math.Max(temperatureC.PopulationStandardDeviation(), MinSwingC);
        var rainCovariance = Mean(day => (day.RainMm - meanRainMm) * (day.RainBeforeMm - meanRainMm));
        return new ClimateTraits
        {
            PrecipitationMmPerDay = meanRainMm,
            Aridity = petMm.Average() / meanRainMm,
            TemperatureC = temperatureC.Average(),
            TemperatureSwingC = swingC,
            DayToDayC = Math.Sqrt(Mean(day => day.WarmingC * day.WarmingC)),
            DailyRangeC = Mean(day => day.RangeC),
            SnowShare = Mean(day => day.RainMm * Snow.SolidShare(day.TemperatureC)) / meanRainMm,
            RainSwing = rainMm.PopulationStandardDeviation() / meanRainMm,
            SummerRain = rainMm.PopulationCovariance(temperatureC) / swingC / meanRainMm,
            AutumnRain = rainMm.PopulationCovariance(Autumn(latitudeDeg)) / meanRainMm,
            WetDayShare = Mean(day => day.RainMm > WetDayMm ? 1 : 0),
            StormMm = Mean(day => day.RainMm * day.RainMm) / meanRainMm,
            RainPersistence = rainVariance > 0 ? rainCovariance / rainVariance : 1,
            SurplusShare = ShareAbove(rainMm, petMm),
            DeficitShare = ShareAbove(petMm, rainMm),
        };
    }

    private static double ShareAbove(double[] amountsMm, double[] limitsMm) =>
        amountsMm.Zip(limitsMm, (amountMm, limitMm) => Math.Max(amountMm - limitMm, 0)).Sum() / amountsMm.Sum();

    /// <summary>A value for each month: 1 in the middle of autumn, and -1 in the middle of spring.</summary>
    private static double[] Autumn(double latitudeDeg)
    {
        var hemisphereSign = latitudeDeg < 0 ? -1 : 1;
        var monthsAfterAutumn = Enumerable.Range(0, CalendarMonths.PerYear).Select(i => i + 0.5 - NorthernAutumnMonths);
        return
        [
            .. monthsAfterAutumn.Select(months => hemisphereSign * double.CosPi(2 * months / CalendarMonths.PerYear)),
        ];
    }

    /// <summary>The days that have no gap, and whose day before has none.</summary>
    private static IEnumerable<Day> WholeDays(Forcing weather, double latitudeDeg)
    {
        var rainBeforeMm = double.NaN;
        var temperatureBeforeC = double.NaN;
        for (var start = FirstDayStart(weather); start + Hour.PerDay <= weather.Range.End; start += Hour.PerDay)
        {
            var hours = HourRange.From(start, Hour.PerDay);
            var rainMm = weather.PrecipitationMm.Mean(hours) * Hour.PerDay;
            var temperatureC = weather.TemperatureC.Mean(hours);
            if (!double.IsNaN(rainMm + temperatureC + rainBeforeMm + temperatureBeforeC))
            {
                var noon = (start + Hour.PerDay / 2).Start;
                var hourlyC = weather.TemperatureC.Rows(hours);
                var mmPerDegree = Oudin.DailyMmPerDegree(latitudeDeg, noon.DayOfYear);
                yield return new Day(
                    noon.Month,
                    rainMm,
                    rainBeforeMm,
                    PetMm: mmPerDegree * Math.Max(temperatureC - Oudin.ThresholdC, 0),
                    temperatureC,
                    WarmingC: temperatureC - temperatureBeforeC,
                    RangeC: SecondHighest(hourlyC, sign: 1) + SecondHighest(hourlyC, sign: -1)
                );
            }
            rainBeforeMm = rainMm;
            temperatureBeforeC = temperatureC;
        }
    }

    /// <summary>
    /// In summer time, one hour of a daily table belongs to the next day. It must not count as a range.
    /// </summary>
    private static double SecondHighest(ReadOnlySpan<float> values, int sign)
    {
        var highest = float.MinValue;
        var second = float.MinValue;
        foreach (var value in values)
        {
            second = Math.Max(second, Math.Min(highest, sign * value));
            highest = Math.Max(highest, sign * value);
        }
        return second;
    }

    /// <summary>
    /// Days begin at the hour in which rain changes most. For a daily table that is the start of its own days, so that
    /// no two of them are mixed.
    /// </summary>
    private static Hour FirstDayStart(Forcing weather)
    {
        var rainMm = weather.PrecipitationMm.Values;
        var changesMm = new double[Hour.PerDay];
        for (var i = 1; i < rainMm.Length; i++)
        {
            var changeMm = Math.Abs(rainMm[i] - rainMm[i - 1]);
            changesMm[i % Hour.PerDay] += float.IsNaN(changeMm) ? 0 : changeMm;
        }
        return weather.Range.Start + Array.IndexOf(changesMm, changesMm.Max());
    }

    private sealed record Day(
        int Month,
        double RainMm,
        double RainBeforeMm,
        double PetMm,
        double TemperatureC,
        double WarmingC,
        double RangeC
    );
}
