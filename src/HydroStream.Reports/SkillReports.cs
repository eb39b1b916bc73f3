using HydroStream.Configuration;
using HydroStream.Forecasting.Tables;
using HydroStream.Forecasting.Verification;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

internal sealed record ListedSet(string Basin, int Number, ParameterSet Set, string State);

/// <summary>The columns of scores and parameter sets.</summary>
internal static class SkillReports
{
    public static Table<Score> Scores(IEnumerable<Score> scores) =>
        Table
            .Of(scores)
            .Text("gauge", s => s.Gauge)
            .Text("method", s => s.Method)
            .Number("lead_hours", s => s.LeadHours)
            .Number("count", s => s.Card.Count)
            .Number("nse", s => s.Card.Nse)
            .Number("kge", s => s.Card.Kge)
            .Number("mae_m3s", s => s.Card.MaeM3s)
            .Number("skill", s => s.Card.SkillOverPersistence)
            .Number("crps_m3s", s => s.Card.CrpsM3s)
            .Number("coverage", s => s.Card.Coverage)
            .Number("energy_error", s => s.Card.EnergyError)
            .Number("low_hits", s => s.Card.Hits)
            .Number("low_misses", s => s.Card.Misses)
            .Number("low_false_alarms", s => s.Card.FalseAlarms);

    public static Table Hindcast(IReadOnlyList<GaugeHindcast> results)
    {
        var byGauge = results.ToDictionary(result => result.Verification.Station.Id);
        return Scores(results.SelectMany(result => result.Verification.Scores))
            .Text("weather", s => s.LeadHours == 0
                    ? "observed"
                    : byGauge[s.Gauge] switch
                    {
                        { ArchivedIssues: 0 } => "perfect",
                        { PerfectIssues: 0 } => "archived",
                        _ => "archived and perfect",
                    })
            .Text("left_out", s => byGauge[s.Gauge].LeftOut ? "yes" : "no");
    }

    public static Table Sets(IEnumerable<ListedSet> sets) =>
        Table
            .Of(
                sets.SelectMany(listed =>
                    listed.Set.Gauges.Select(gauge => (Listed: listed, Id: gauge.Key, Fit: gauge.Value))
                )
            )
            .Text("basin", row => row.Listed.Basin)
            .Number("set", row => row.Listed.Number)
            .Text("state", row => row.Listed.State)
            .Text("model", row => row.Listed.Set.Model.Snake())
            .Time("created", row => row.Listed.Set.Created)
            .Time("from", row => row.Listed.Set.Period.Start.Start)
            .Time("to", row => row.Listed.Set.Period.End.Start)
            .Text("gauge", row => row.Id)
            .Number("count", row => row.Fit.Count)
            .Number("nse", row => Math.Round(row.Fit.Nse, 4))
            .Number("kge", row => Math.Round(row.Fit.Kge, 4))
            .Text("verdict", row => row.Listed.Set.Verdict);
}
