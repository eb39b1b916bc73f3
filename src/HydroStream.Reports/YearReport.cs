using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Skill;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>
/// The `year` report: the last twelve months' daily flow, beside that of the same weeks in earlier years.
/// </summary>
internal static class YearReport
{
    private const int DaysPerYear = 365;

    /// <summary>The usual range of a day is taken from this many days on either side of it, to smooth it.</summary>
    private const int NearbyDays = 7;

    public static Table Of(StationView site)
    {
        var calendar = site.Basin.Calendar;
        var today = calendar.TimeOf(site.State.History.End - 1).Date;
        var meanByDay = PeriodTotal
            .CountedDays(site, site.State.History)
            .Where(day => day.Count == day.Hours.Length)
            .ToDictionary(day => day.FirstDay, day => day.MeanM3s);
        var firstDay = today.PlusDays(1 - DaysPerYear);
        var mostYears = site.State.History.Length / Hour.PerYear + 1;

        Day Describe(LocalDate day)
        {
            var earlier = Enumerable
                .Range(1, mostYears)
                .Select(yearsBack => FlowsAround(day.PlusYears(-yearsBack), meanByDay))
                .Where(flows => flows.Count > NearbyDays)
                .ToList();
            Band? usual = earlier.Count > 0 ? Band.Of([.. earlier.SelectMany(flows => flows)]) : null;
            return new Day(day, meanByDay.GetValueOrDefault(day, double.NaN), usual, earlier.Count);
        }

        return Table
            .Of(Enumerable.Range(0, DaysPerYear).Select(firstDay.PlusDays).Select(Describe))
            .Text("day", day => $"{day.Date:uuuu-MM-dd}")
            .Number("flow_m3s", day => day.FlowM3s)
            .Number("usual_p10_m3s", day => day.UsualM3s?.P10)
            .Number("usual_p50_m3s", day => day.UsualM3s?.P50)
            .Number("usual_p90_m3s", day => day.UsualM3s?.P90)
            .Number("years", day => day.Years)
            .Time("time", day => calendar.StartOf(day.Date));
    }

    private static List<float> FlowsAround(LocalDate day, Dictionary<LocalDate, double> meanByDay) =>
        [
            .. Enumerable
                .Range(-NearbyDays, 2 * NearbyDays + 1)
                .Select(day.PlusDays)
                .Where(meanByDay.ContainsKey)
                .Select(near => (float)meanByDay[near]),
        ];

    private sealed record Day(LocalDate Date, double FlowM3s, Band? UsualM3s, int Years);
}
