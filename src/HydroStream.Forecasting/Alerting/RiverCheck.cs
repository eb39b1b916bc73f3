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

    /// <summary>A gauge's last reading stands for the present this long, since a daily mean comes a day late.</summary>
    private const int ReadingHoldsHours = 2 * Hour.PerDay;

    /// <summary>Returns null for a station that has no results yet, or no record to take a threshold from.</summary>
    public Finding? Run(AlertTracker tracker)
    {
        if (StationState.Of(snapshot, point.Id) is not { Summary: { } summary } state)
        {
            return null;
        }
        var threshold = Threshold(state);
        if (threshold is { FlowM3s: double.NaN })
        {
            return null;
        }
        var forecast = FlowEnsemble.Of(snapshot, point.Id);
        var aheadM3s = forecast?.FlowM3s;
        var now = aheadM3s?.Range.Start ?? state.History.End - 1;
        var past = new HourRange(LookBackFrom(tracker, now), state.History.End);

        // A model without weather runs dry, so its guesses can feign low flow, though never a flood.
        var flows = new CountedFlows(snapshot, basin, FlowProgress.Of(snapshot));
        var distrustsGuesses = !when.FloodShutdown && tracker.OpenAlert is not { HasBegun: true };
        var pastM3s =
            distrustsGuesses && tracker.OpenAlert is null
                ? flows.Read(point.Id, past)
                : snapshot.Series.Read(StoreKeys.Flow(point.Id), past);

        var curve = state.Plant is null ? null : new PowerCurve(state.Plant, basin.Calendar.MonthOf);
        var belowM3s = threshold?.FlowM3s ?? when.FlowBelowM3s;
        AlertPeriod? PeriodIn(HourlySeries flowM3s) =>
            new PeriodFinder(when, curve, flowM3s, belowM3s, summary.MedianFlowM3s).Find(tracker.OpenAlert, now);

        var tracesM3s = JoinTraces(pastM3s, aheadM3s);
        var subject = new AlertSubject(point.Id, point.Name ?? point.Id, Kind(), Condition(curve, threshold, now));
        if (distrustsGuesses && flows.Guessed.Overlaps(HourRange.From(state.History.End - 1, 1)))
        {
            // The forecast starts from the guessed state, so only a gauge can tell that the flow is low.
            var measured = PeriodIn(HeldUntil(now, flows.Read(point.Id, past)));
            return new Finding(subject, measured, now) { IsInconclusive = measured?.Hours.Contains(now) != true };
        }
        var finding = new Finding(subject, PeriodIn(tracesM3s), now);
        if (tracker.OpenAlert is not { } open || AlertLifecycle.Relief(open, finding.Period, now) is not { } relief)
        {
            return finding;
        }

        var evidence = new ReliefEvidence(snapshot, basin, point.Id, open, now);
        var comesOfFading =
            evidence.WithoutFading(tracesM3s, state.History.End) is { } unfadedM3s
            && AlertLifecycle.Relief(open, PeriodIn(unfadedM3s), now)?.Step != relief.Step;
        var hasWeather = evidence.HasWeatherUntil(EndOfHoursBehind(relief, open), forecast);
        return finding with { IsInconclusive = comesOfFading || !hasWeather };
    }

    /// <summary>How far the weather must be known for a piece of good news to be believed.</summary>
    private Hour EndOfHoursBehind(AlertNotice relief, Alert open)
    {
        if (relief.Step != AlertStep.Ended)
        {
            return open.Last.Period.Hours.End;
        }

        // A basin that never has a forecast can only go by the present.
        var expectsForecast = basin.Settings.Sources.Any(source => source.IsForecast);
        return expectsForecast ? relief.Period.Hours.End + SpellFinder.MinBreakHours(when) : relief.Time;
    }

    /// <summary>
    /// A new alert never reaches back into the one before it, and an open one is seen from its start.
    /// </summary>
    private static Hour LookBackFrom(AlertTracker tracker, Hour now)
    {
        var forNewAlert = Hour.Min(Hour.Max(now - LookBackHours, tracker.PreviousAlertEnd), now);
        return tracker.OpenAlert is { } open ? Hour.Min(forNewAlert, open.Last.Period.Hours.Start) : forNewAlert;
    }

    /// <summary>Carries the last flow on to the present hour, if it is recent.</summary>
    private static HourlySeries HeldUntil(Hour now, HourlySeries pastM3s)
    {
        var heldM3s = pastM3s.Slice(pastM3s.Range with { End = now + 1 });
        var recent = new HourRange(now - ReadingHoldsHours, now + 1).Intersect(heldM3s.Range);
        var lastKnown = recent.RunsWhere(heldM3s.Has).LastOrDefault();
        if (!lastKnown.IsEmpty)
        {
            heldM3s.Rows(new HourRange(lastKnown.End - 1, now + 1)).Fill(heldM3s[lastKnown.End - 1]);
        }
        return heldM3s;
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

    private FlowThreshold? Threshold(StationState state)
    {
        if (when.FlowBelowQ is not { } exceedancePct)
        {
            return null;
        }
        var curves = new DurationCurves(snapshot, point.Id)
        {
            RegionalFlows = DurationCurves.RegionalFor(basin.Station(point.Id), state.History, state.Guessed),
        };
        return FlowThreshold.At(curves, exceedancePct);
    }

    private AlertKind Kind() =>
        when switch
        {
            { FloodShutdown: true } => AlertKind.FloodShutdown,
            { PowerBelowKw: not null } => AlertKind.LowPower,
            _ => AlertKind.LowFlow,
        };

    private string Condition(PowerCurve? curve, FlowThreshold? threshold, Hour now) =>
        when switch
        {
            { FloodShutdown: true } => $"a shut-down for flow above {Figures.InWords(curve?.Plant.ShutdownM3s)} m³/s",
            { PowerBelowKw: { } kw } => $"power below {Figures.InWords(kw)} kW",
            { FlowBelowCutIn: true } =>
                $"flow below the {Figures.InWords(curve?.CutInRiverM3s(now))} m³/s that the plant needs to run",
            { FlowBelowQ: not null } => $"flow below {Figures.InWords(threshold?.FlowM3s)} m³/s ({threshold?.Name})",
            _ => $"flow below {Figures.InWords(when.FlowBelowM3s)} m³/s",
        };
}
