using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Skill;

namespace HydroStream.Forecasting.Verification;

/// <summary>A gauge that has observations in a hindcast's period, with what is gathered there.</summary>
/// <param name="verification">Its observations and scores.</param>
/// <param name="climatology">What it measured before the period.</param>
/// <param name="guessed">Hours that are not scored.</param>
internal sealed class ScoredGauge(GaugeVerification verification, Climatology climatology, GuessedHours guessed)
{
    public GaugeVerification Verification => verification;

    /// <summary>The forecasts with a lead of one day, by the end of the hours that they are for.</summary>
    public Dictionary<Hour, Band> DayAhead { get; } = [];

    public void Score(string method, HourlySeries tracesM3s)
    {
        var cases = CasesOf(tracesM3s.Range);
        foreach (var (leadHours, target, persistedM3s) in cases)
        {
            var meansM3s = tracesM3s.Means(target.Hours);
            verification.Card(method, leadHours).Add(meansM3s, target.FlowM3s, persistedM3s);
            if (method == Methods.Own && leadHours == Hour.PerDay)
            {
                DayAhead[target.Hours.End] = Band.Of(meansM3s);
            }
        }
        if (tracesM3s.Columns > 1 && cases is [.., var last])
        {
            var lastLeadHours = Math.Min(last.LeadHours, tracesM3s.Range.Length);
            verification.Energy.Score(tracesM3s, lastLeadHours, leadHours => verification.Find(method, leadHours));
        }
    }

    /// <summary>Scores the forecasts that need no model, on the same cases as a forecast of these hours.</summary>
    public void ScoreReferences(HourRange ahead)
    {
        foreach (var (leadHours, target, persistedM3s) in CasesOf(ahead))
        {
            var asNowM3s = (float)persistedM3s;
            verification.Card(Methods.Persistence, leadHours).Add([asNowM3s], target.FlowM3s, asNowM3s);
            if (climatology.At(target.Hours.Start) is [_, ..] usualM3s)
            {
                verification.Card(Methods.Climatology, leadHours).Add(usualM3s, target.FlowM3s, persistedM3s);
            }
        }
    }

    private List<Case> CasesOf(HourRange ahead)
    {
        var cases = new List<Case>();
        if (verification.Persisted(ahead.Start) is not { } persistedM3s)
        {
            return cases;
        }
        foreach (var leadHours in verification.Leads)
        {
            if (verification.Target(ahead.Start, leadHours) is not { } target || target.Hours.End > ahead.End)
            {
                continue;
            }
            if (!guessed.Overlaps(target.Hours with { Start = ahead.Start }))
            {
                cases.Add(new Case(leadHours, target, persistedM3s));
            }
        }
        return cases;
    }

    private sealed record Case(int LeadHours, Observation Target, double PersistedM3s);
}
