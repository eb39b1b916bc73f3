using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Power;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>Checks a rule's condition against a station's recent flow and its forecast traces.</summary>
internal sealed class RiverCheck(Session snapshot, Basin basin, ConditionSettings when, IPoint point)
{
    private const int LookBackHours = 30 * Hour.PerDay;

    /// <summary>Returns null for a station that has no results yet.</summary>
    public Finding? Run(AlertTracker tracker)
    {
        if (StationState.Of(snapshot, point.Id) is not { Summary: { } summary } state)
        {
            return null;
        }
        var aheadM3s = FlowEnsemble.Of(snapshot, point.Id)?.FlowM3s;
        var now = aheadM3s?.Range.Start ?? state.History.End - 1;
        var pastM3s = snapshot.Series.Read(
            StoreKeys.Flow(point.Id),
            new HourRange(LookBackFrom(tracker, now), state.History.End)
        );

        var curve = state.Plant is null ? null : new PowerCurve(state.Plant, basin.Calendar.MonthOf);
        var thresholdM3s = ThresholdM3s(state);
        var finder = new PeriodFinder(when, curve, JoinTraces(pastM3s, aheadM3s), thresholdM3s, summary.MedianFlowM3s);
        var subject = new AlertSubject(point.Id, point.Name ?? point.Id, Kind(), Condition(curve, thresholdM3s, now));
        return new Finding(subject, finder.Find(tracker.OpenAlert, now), now);
    }

    /// <summary>
    /// A new alert never reaches back into the one before it, and an open one is seen from its start.
    /// </summary>
    private static Hour LookBackFrom(AlertTracker tracker, Hour now)
    {
        var forNewAlert = Hour.Min(Hour.Max(now - LookBackHours, tracker.PreviousAlertEnd), now);
        return tracker.OpenAlert is { } open ? Hour.Min(forNewAlert, open.Last.Period.Hours.Start) : forNewAlert;
    }

    /// <summary>Puts the same past before each of the forecast's traces.</summary>
    private static HourlySeries JoinTraces(HourlySeries pastM3s, HourlySeries? aheadM3s)
    {
        if (aheadM3s is null)
        {
            return pastM3s;
        }
        var traces = new HourlySeries(pastM3s.Range with { End = aheadM3s.Range.End }, aheadM3s.Columns);
        for (var hour = pastM3s.Range.Start; hour < pastM3s.Range.End; hour++)
        {
            traces.Row(hour).Fill(pastM3s[hour]);
        }
        traces.CopyFrom(aheadM3s);
        return traces;
    }

    private double? ThresholdM3s(StationState state)
    {
        if (when.FlowBelowQ is not { } exceedancePct)
        {
            return when.FlowBelowM3s;
        }
        var curves = new DurationCurves(snapshot, point.Id)
        {
            RegionalFlows = DurationCurves.RegionalFor(basin.Station(point.Id), state.History, state.Guessed),
        };
        return curves.WholeRecordAt(exceedancePct);
    }

    private AlertKind Kind() =>
        when switch
        {
            { FloodShutdown: true } => AlertKind.FloodShutdown,
            { PowerBelowKw: not null } => AlertKind.LowPower,
            _ => AlertKind.LowFlow,
        };

    private string Condition(PowerCurve? curve, double? thresholdM3s, Hour now) =>
        when switch
        {
            { FloodShutdown: true } => $"a shut-down for flow above {Figures.InWords(curve?.Plant.ShutdownM3s)} m³/s",
            { PowerBelowKw: { } kw } => $"power below {Figures.InWords(kw)} kW",
            { FlowBelowCutIn: true } =>
                $"flow below the {Figures.InWords(curve?.CutInRiverM3s(now))} m³/s that the plant needs to run",
            { FlowBelowQ: { } pct } => $"flow below {Figures.InWords(thresholdM3s)} m³/s (Q{pct})",
            _ => $"flow below {Figures.InWords(thresholdM3s)} m³/s",
        };
}
