using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Forecasting.Verification;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

/// <summary>A parameter set with the basin, number and state under which it is listed.</summary>
internal sealed record ListedSet(string Basin, int Number, ParameterSet Set, string State);

/// <summary>The columns of scores and parameter sets.</summary>
internal static class SkillReports
{
    private const int ScoreDecimals = 4;

    public static Table<Score> Scores(IEnumerable<Score> scores) =>
        Table
            .Of(scores)
            .Text("gauge", score => score.Gauge)
            .Text("method", score => score.Method)
            .Number("lead_hours", score => score.LeadHours)
            .Number("count", score => score.Card.Count)
            .Number("nse", score => score.Card.Nse)
            .Number("kge", score => score.Card.Kge)
            .Number("mae_m3s", score => score.Card.MaeM3s)
            .Number("skill", score => score.Card.SkillOverPersistence)
            .Number("crps_m3s", score => score.Card.CrpsM3s)
            .Number("coverage", score => score.Card.Coverage)
            .Number("energy_error", score => score.Card.EnergyError)
            .Number("low_hits", score => score.Card.Hits)
            .Number("low_misses", score => score.Card.Misses)
            .Number("low_false_alarms", score => score.Card.FalseAlarms)
            .Number("pinball", score => score.Card.Pinball)
            .Number("persistence_mae_m3s", score => score.Card.PersistenceMaeM3s)
            .Number("day_energy_error", score => score.Card.DayEnergy.RelativeError)
            .Number("day_energy_coverage", score => score.Card.DayEnergy.Coverage)
            .Number("total_energy_error", score => score.Card.TotalEnergy.RelativeError)
            .Number("total_energy_coverage", score => score.Card.TotalEnergy.Coverage);

    public static Table Hindcast(IReadOnlyList<GaugeHindcast> results)
    {
        var byGauge = results.ToDictionary(result => result.Verification.Station.Id);
        return Scores(results.SelectMany(result => result.Scores))
            .Text("weather", score => WeatherUsed(score, byGauge[score.Gauge]))
            .Text("left_out", score => byGauge[score.Gauge].LeftOut ? "yes" : "no");
    }

    public static Table Sets(IEnumerable<ListedSet> sets) =>
        Table
            .Of(
                sets.SelectMany(listed =>
                    listed.Set.Gauges.Select(gauge => (Listed: listed, GaugeId: gauge.Key, Fit: gauge.Value))
                )
            )
            .Text("basin", row => row.Listed.Basin)
            .Number("set", row => row.Listed.Number)
            .Text("state", row => row.Listed.State)
            .Text("model", row => row.Listed.Set.Model.ToSnakeCase())
            .Time("created", row => row.Listed.Set.Created)
            .Time("from", row => row.Listed.Set.Period.Start.Start)
            .Time("to", row => row.Listed.Set.Period.End.Start)
            .Text("gauge", row => row.GaugeId)
            .Number("count", row => row.Fit.Count)
            .Number("nse", row => Math.Round(row.Fit.Nse, ScoreDecimals))
            .Number("kge", row => Math.Round(row.Fit.Kge, ScoreDecimals))
            .Text("verdict", row => row.Listed.Set.Verdict);

    private static string WeatherUsed(Score score, GaugeHindcast hindcast)
    {
        if (score.LeadHours == 0)
        {
            return "observed";
        }
        return hindcast switch
        {
            _ when score.Method == Methods.PerfectWeather => "perfect",
            _ when score.Method == Methods.RealWeather => "archived",
            { ArchivedIssues: 0 } => "perfect",
            { PerfectIssues: 0 } => "archived",
            _ => "archived and perfect",
        };
    }
}
