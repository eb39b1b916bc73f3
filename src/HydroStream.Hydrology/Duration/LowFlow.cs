using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroStream.Hydrology.Duration;

/// <summary>7Q10: the lowest mean of seven days that one year in ten falls below.</summary>
internal static class LowFlow
{
    private const int LeastYears = 10,
        LeastWeeksInAYear = 350;

    /// <summary>For each nearly whole year. Years begin with the wettest month, so that no dry season is cut in two.</summary>
    public static List<double> AnnualWeekMinima(IReadOnlyList<(DateOnly Day, double FlowM3s)> days)
    {
        var wettest = days.GroupBy(day => day.Day.Month).MaxBy(month => month.Average(day => day.FlowM3s))?.Key ?? 1;
        return
        [
            .. from last in Enumerable.Range(6, Math.Max(days.Count - 6, 0))
            where days[last].Day == days[last - 6].Day.AddDays(6)
            group Enumerable.Range(last - 6, 7).Average(i => days[i].FlowM3s) by days[last]
                .Day.AddMonths(1 - wettest)
                .Year into year
            where year.Count() >= LeastWeeksInAYear
            select year.Min(),
        ];
    }

    /// <summary>By log-Pearson III, with dry years as a share apart; NaN from fewer than ten years.</summary>
    public static double OnceInTenYears(IReadOnlyList<double> minimaM3s)
    {
        if (minimaM3s.Count < LeastYears)
        {
            return double.NaN;
        }
        var logs = minimaM3s.Where(flow => flow > 0).Select(flow => Math.Log(flow)).ToList();
        var dry = (double)(minimaM3s.Count - logs.Count) / minimaM3s.Count;
        if (dry >= 0.1)
        {
            return 0;
        }

        // Wilson and Hilferty's frequency factor.
        var (z, sixth) = (Normal.InvCDF(0, 1, (0.1 - dry) / (1 - dry)), logs.Skewness() / 6);
        var factor = Math.Abs(sixth) > 1e-6 ? (Math.Pow(1 + sixth * z - sixth * sixth, 3) - 1) / (3 * sixth) : z;
        return Math.Exp(logs.Mean() + factor * logs.StandardDeviation());
    }
}
