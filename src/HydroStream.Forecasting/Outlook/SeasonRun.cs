using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Outlook;

/// <summary>
/// Runs a basin from one state through the season with each past year's weather, which is known as ensemble streamflow
/// prediction (Day 1985). The service and the hindcast both use it.
/// </summary>
/// <param name="basin">The basin.</param>
/// <param name="setup">Its model.</param>
/// <param name="plan">The months and years.</param>
/// <param name="gauges">The records of its gauges and meters.</param>
/// <param name="pastWeather">Reads the weather of some past hours.</param>
internal sealed class SeasonRun(
    Basin basin,
    ModelSetup setup,
    OutlookPlan plan,
    IReadOnlyList<GaugeHistory> gauges,
    Func<HourRange, Forcing> pastWeather
)
{
    private readonly List<GaugedStation> _recent = [.. gauges.Select(gauge => gauge.AsOf(plan.Hours.Start))];

    /// <summary>Turns the natural flow into the real one; null to keep the natural flow.</summary>
    public BasinDiversions? Diversions { get; init; }

    /// <param name="state">The model's state at the start of the plan's hours.</param>
    /// <param name="forecasts">Traces of the weather forecast, which the years take in turn; there may be none.</param>
    /// <param name="curves">The stations that are wanted, each with its power curve if it has a plant.</param>
    /// <param name="cancellation">Stops the run between two years.</param>
    public Dictionary<Station, List<MonthTraces>> Run(
        double[] state,
        IReadOnlyList<Forcing> forecasts,
        IReadOnlyDictionary<Station, PowerCurve?> curves,
        CancellationToken cancellation
    )
    {
        var traces = CreateTraces(curves);

        // One year is run at a time, so that the hourly flows of a large basin's years are never held together.
        foreach (var (index, yearsBack) in plan.YearsBack.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var modelM3s = RunYear(state, forecasts.Count == 0 ? null : forecasts[index % forecasts.Count], yearsBack);
            var forecaster = new Forecaster(basin, setup, _recent, [modelM3s]);
            foreach (var (station, months) in traces)
            {
                var correctedM3s = forecaster.Members(station)[0];
                months.ForEach(month => month.Add(correctedM3s, other => modelM3s[basin.IndexOf(other)]));
            }
        }
        return traces;
    }

    private static Forcing MoveTo(Hour start, Forcing weather)
    {
        HourlySeries Move(HourlySeries series) => new(start, series.Values, series.Columns);

        return new Forcing(Move(weather.PrecipitationMm), Move(weather.TemperatureC), Move(weather.PetMm));
    }

    private Dictionary<Station, List<MonthTraces>> CreateTraces(IReadOnlyDictionary<Station, PowerCurve?> curves)
    {
        var errors = gauges.Select(gauge => gauge.ErrorsFor(plan)).ToList();
        var traces = curves.Keys.ToDictionary(station => station, _ => new List<MonthTraces>());
        foreach (var (month, hours) in plan.Months.Index())
        {
            var correctedShares = _recent.ConvertAll(gauge => StationError.CorrectedShare(gauge, hours));
            foreach (var (station, curve) in curves)
            {
                var error = new StationError(basin, station, month, errors, correctedShares);
                traces[station]
                    .Add(
                        new MonthTraces(hours, error, curve, plan.YearsBack.Count)
                        {
                            Diverted = Diversions?.PlaceOf(station),
                        }
                    );
            }
        }
        return traces;
    }

    private HourlySeries[] RunYear(double[] state, Forcing? forecast, int yearsBack)
    {
        var hours = plan.Hours;
        var past = MoveTo(hours.Start, pastWeather(OutlookPlan.Earlier(hours, yearsBack)));
        var forecastHours = forecast?.Range.Intersect(hours) ?? HourRange.From(hours.Start, hours: 0);
        var model = setup.CreateModel();
        model.LoadState(state);
        return basin.RunToStations(hours, (reaches, flowM3s) =>
        {
            model.Run(past, hours with { End = forecastHours.Start }, reaches, flowM3s);
            model.Run(forecast ?? past, forecastHours, reaches, flowM3s);
            model.Run(past, hours with { Start = forecastHours.End }, reaches, flowM3s);
        });
    }
}
