using HydroStream.Forecasting.Outlook;
using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Html;

namespace HydroStream.Commands;

/// <summary>The part of a hindcast's report that scores the outlook for the season.</summary>
internal static class OutlookSection
{
    public static void AddTo(HtmlReport report, List<ScoredMonth> months)
    {
        report.Heading("The outlook for the season");
        if (months.Count == 0)
        {
            report.Text(
                $"It was not scored. That takes a gauge with {OutlookHindcast.LeastYears} years of readings and "
                    + "weather before an outlook, and the first day of a quarter within the period."
            );
            return;
        }
        report.Text(
            "Outlooks were issued on the first day of each quarter, each from the weather and readings of earlier "
                + "years alone, and without a weather forecast. Errors are those of a month's mean flow. Skill is "
                + "1 − MAE / MAE of the month's median in the earlier years. Coverage should be 0.8."
        );
        foreach (var gauge in months.GroupBy(month => month.Gauge))
        {
            var byLead = gauge.OrderBy(month => month.Lead).GroupBy(month => $"{month.Lead}");
            var byIssue = gauge.OrderBy(month => month.Issued.Month).GroupBy(month => $"{month.Issued:d MMMM}");
            report
                .Text($"{gauge.Key}, by the month of the outlook and by its day of issue:")
                .Table(Scores("lead_months", byLead))
                .Table(Scores("issued", byIssue));
        }
    }

    private static Table<IGrouping<string, ScoredMonth>> Scores(
        string name,
        IEnumerable<IGrouping<string, ScoredMonth>> groups
    ) =>
        Table
            .Of(groups)
            .Text(name, group => group.Key)
            .Number("count", group => group.Count())
            .Number("mae_m3s", group => group.Average(month => month.ErrorM3s))
            .Number("usual_mae_m3s", group => group.Average(month => month.UsualErrorM3s))
            .Number("skill", group => 1 - group.Sum(month => month.ErrorM3s) / group.Sum(month => month.UsualErrorM3s))
            .Number("coverage", group => group.Average(month => month.IsInBand ? 1.0 : 0));
}
