using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Duration;

/// <summary>The mean flow of one day.</summary>
internal readonly record struct DailyFlow(DateOnly Day, double FlowM3s);

/// <summary>Estimates 7Q10, the seven-day mean flow that the river falls below in one year out of ten.</summary>
internal static class LowFlow
{
    private const int WindowDays = 7;
    private const int MinWindowsPerYear = 350;
    private const int MinYears = 10;
    private const double AnnualProbability = 0.1;

    /// <summary>
    /// The lowest seven-day mean of each nearly complete year. Years begin with the wettest month, so that no dry
    /// season is cut in two.
    /// </summary>
    public static List<double> AnnualWeekMinima(IReadOnlyList<DailyFlow> days)
    {
        var wettestMonth = days.GroupBy(day => day.Day.Month).MaxBy(month => month.Average(day => day.FlowM3s));
        var firstMonth = wettestMonth?.Key ?? 1;
        return MovingMeans(days)
            .GroupBy(window => window.Day.AddMonths(1 - firstMonth).Year)
            .Where(year => year.Count() >= MinWindowsPerYear)
            .Select(year => year.Min(window => window.FlowM3s))
            .ToList();
    }

    /// <summary>
    /// Fits a log-Pearson III distribution to annual minima. Years that ran dry have no logarithm, and enter as a
    /// probability of their own. Returns NaN for fewer than ten years.
    /// </summary>
    public static double OnceInTenYears(IReadOnlyList<double> minimaM3s)
    {
        if (minimaM3s.Count < MinYears)
        {
            return double.NaN;
        }
        var logs = minimaM3s.Where(flow => flow > 0).Select(flow => Math.Log(flow)).ToList();
        var dryShare = (double)(minimaM3s.Count - logs.Count) / minimaM3s.Count;
        if (dryShare >= AnnualProbability)
        {
            return 0;
        }

        var probabilityIfFlowing = (AnnualProbability - dryShare) / (1 - dryShare);
        var factor = FrequencyFactor(probabilityIfFlowing, logs.Skewness());
        return Math.Exp(logs.Mean() + factor * logs.StandardDeviation());
    }

    /// <summary>The mean of each run of seven consecutive days, dated by its last day.</summary>
    private static IEnumerable<DailyFlow> MovingMeans(IReadOnlyList<DailyFlow> days)
    {
        for (var first = 0; first + WindowDays <= days.Count; first++)
        {
            var lastDay = days[first + WindowDays - 1].Day;
            var hasNoGap = lastDay == days[first].Day.AddDays(WindowDays - 1);
            if (hasNoGap)
            {
                yield return new DailyFlow(lastDay, Enumerable.Range(first, WindowDays).Average(i => days[i].FlowM3s));
            }
        }
    }

    /// <summary>Wilson and Hilferty's approximation. Without skew it tends to the normal quantile.</summary>
    private static double FrequencyFactor(double probability, double skewness)
    {
        const double NegligibleK = 1e-6;
        var z = Normal.InvCDF(mean: 0, stddev: 1, probability);
        var k = skewness / 6;
        return Math.Abs(k) > NegligibleK ? (Math.Pow(1 + k * z - k * k, 3) - 1) / (3 * k) : z;
    }
}
