using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Production;
using HydroStream.Hydrology.Power;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Availability;

/// <summary>What follows from one station's flow: its duration curves, its plant and its forecast.</summary>
internal sealed record StationAvailability(
    string Id,
    DurationCurves Curves,
    StationState State,
    IssuedForecast? Forecast
)
{
    private const double MedianExceedancePct = 50;

    /// <summary>A list of sites shows the energy of today and tomorrow.</summary>
    private const int SummaryDays = 2;

    /// <param name="snapshot">The store.</param>
    /// <param name="basin">The station's basin.</param>
    /// <param name="point">The site or gauge.</param>
    /// <param name="stored">Its state as last stored, if any.</param>
    /// <param name="flows">The basin's flows.</param>
    /// <param name="changedFrom">No flow before this hour has changed since the state was stored.</param>
    public static StationAvailability Compute(
        Session snapshot,
        Basin basin,
        IPoint point,
        StationState? stored,
        CountedFlows flows,
        Hour changedFrom
    )
    {
        var history = flows.History;
        var windowStart = history.End - basin.Configuration.DurationWindowDays * Hour.PerDay;
        var window = history with { Start = Hour.Max(history.Start, windowStart) };

        // Monthly curves that were sorted in another time zone cannot be built on.
        var before = stored?.TimeZoneId == basin.Calendar.Zone.Id ? stored : null;
        var curves = new DurationCurves(snapshot, point.Id, afresh: before is null)
        {
            RegionalFlows = DurationCurves.RegionalFor(basin.Station(point.Id), history, flows.Guessed.Ranges),
        };
        curves.Update(basin, before, flows, window, changedFrom);

        // A long gap can leave the rolling window without a single hour.
        var rolling = curves.Rolling.Count > 0 ? curves.Rolling : curves.WholeRecord();

        var lastDay = history.Intersect(new HourRange(history.End - LocalCalendar.LongestDayHours, history.End));
        var lastDayM3s = snapshot.Series.Read(StoreKeys.Flow(point.Id), lastDay);
        var latestM3s = lastDayM3s.Values[^1];

        var plant = point is SiteSettings site ? PlantOf(basin, site, curves) : null;
        var power = plant is null ? null : new PowerCurve(plant, basin.Calendar.MonthOf);
        var ensemble = FlowEnsemble.Of(snapshot, point.Id);
        var forecast = ensemble is null ? null : ForecastIssuer.Issue(ensemble, power, basin.Calendar, lastDayM3s);

        var state = new StationState(
            basin.Calendar.Zone.Id,
            history,
            window,
            plant,
            latestM3s,
            rolling.ExceedancePct(latestM3s),
            ForecastNumber: null
        )
        {
            Guessed = flows.Guessed.Count > 0 ? flows.Guessed.Ranges : null,
        };
        var status = point is SiteSettings { Meter: not null } metered
            ? new PlantProduction(snapshot, basin, metered).Status(flows.AsOf)
            : null;
        var summary = Summarise(state, power, forecast, curves) with { Status = status };
        return new StationAvailability(point.Id, curves, state with { Summary = summary }, forecast);
    }

    public void Save(Session session, bool isWhatIf)
    {
        Curves.Save(session);
        var forecastNumber = isWhatIf ? Forecast?.SaveAsWhatIf(session, Id) : Forecast?.Save(session, Id);
        session.Documents.Put(StoreKeys.Site(Id), State with { ForecastNumber = forecastNumber });
    }

    /// <summary>
    /// A built plant is as configured, and a candidate is sized on the whole record's duration curve.
    /// </summary>
    private static Plant PlantOf(Basin basin, SiteSettings site, DurationCurves curves)
    {
        var plant = site.ToPlant(basin.Calendar.Zone);
        if (plant.Turbines.Count > 0)
        {
            return plant;
        }
        var chosenType = site.Turbines is [var turbine] ? turbine.Type : null;
        return plant.SizedFor(curves.WholeRecordAt(site.DesignExceedancePct), chosenType);
    }

    private static SiteSummary Summarise(
        StationState state,
        PowerCurve? power,
        IssuedForecast? forecast,
        DurationCurves curves
    )
    {
        var (lowFlowM3s, lowFlowName) = FlowThreshold.LowFlow(curves);
        var summary = new SiteSummary(lowFlowM3s, curves.Rolling.At(MedianExceedancePct))
        {
            LowFlowName = lowFlowName,
            CapacityKw = power?.CapacityKw,
            Output = power?.At(state.FlowM3s, state.History.End - 1),
        };
        if (forecast is null)
        {
            return summary;
        }
        var firstLowRun = forecast.Range.RunsWhere(hour => forecast[hour].FlowM3s.P50 < lowFlowM3s).FirstOrDefault();
        return summary with
        {
            Forecast = forecast.Summary with { Days = [.. forecast.Summary.Days.Take(SummaryDays)] },
            NextLowFlow = firstLowRun.IsEmpty ? null : firstLowRun,
        };
    }
}
