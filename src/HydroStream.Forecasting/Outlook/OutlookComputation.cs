using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Power;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MathNet.Numerics.Statistics;

namespace HydroStream.Forecasting.Outlook;

/// <summary>Works out a basin's outlooks from what the store holds about the time before the day of issue.</summary>
internal sealed class OutlookComputation(Session snapshot, Basin basin, FlowProgress flow, OutlookPlan plan)
{
    private readonly BasinWeather _weather = new(snapshot, basin);

    /// <summary>
    /// Changes with the day, the model, the plants and the record. A change in the weather shows in the rain or in a
    /// station's flow, and one in the readings shows in the flow at their gauge.
    /// </summary>
    public string Signature => field ??= Sign();

    /// <returns>Each station's outlook by its id; none if the stored flows are those of another model.</returns>
    public Dictionary<string, SeasonOutlook> Run(CancellationToken cancellation)
    {
        var setup = ModelSetup.InUse(snapshot, basin, flow.AsOf);
        if (setup.Signature != flow.Signature)
        {
            return [];
        }
        var start = StartingState.Of(snapshot, setup, _weather, plan);
        var gauges = basin.Settings.GaugesAndMeters.Select(gauge => HistoryOf(gauge, setup)).ToList();
        var forecasts = ForecastTraces(setup);
        var curves = basin.PointStations.ToDictionary(station => station, CurveOf);
        var run = new SeasonRun(basin, setup, plan, gauges, hours => _weather.Past(hours).Forcing)
        {
            Diversions = new BasinDiversions(basin, DivertedFlows.Read(snapshot, basin, plan.Hours, flow.AsOf.Start)),
        };
        var traces = run.Run(start.State, forecasts.ConvertAll(trace => trace.Forcing), curves, cancellation);

        var usual = new UsualMonths(snapshot, basin, plan, gauges);
        var rainMm = ForecastRain(forecasts);
        SeasonOutlook OutlookOf(Station station)
        {
            var months = traces[station].Zip(usual.At(station, curves[station]?.Plant, traces[station]), Summarise);
            var reason = new OutlookReason(start.SnowMm, start.SoilMm, RecentFlow(station), rainMm);
            return new SeasonOutlook(Signature, plan.Issued, plan.YearsBack.Count, reason.Text, [.. months]);
        }
        return basin.PointStations.ToDictionary(station => station.Id, OutlookOf);
    }

    private static OutlookMonth Summarise(MonthTraces traces, UsualMonth usual) =>
        new(traces.Hours, traces.FlowM3s, traces.EnergyKwh, traces.Error.Basis, usual);

    private string Sign()
    {
        string Digest(string series)
        {
            var values = snapshot.Series.Read(series, plan.Past).Values;
            return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())));
        }

        var stationIds = basin.Settings.GaugesAndMeters.Select(gauge => gauge.Id).Append(basin.PointStations[^1].Id);
        return DocumentJson.Signature(
            plan.Issued,
            plan.Past,
            plan.YearsBack,
            flow.Signature,
            basin.SettingsSignature,
            Forecast() is not null,
            stationIds.Distinct().Select(StoreKeys.Flow).Append(StoreKeys.Rain).Select(Digest)
        );
    }

    /// <summary>The forecast of the start of the day, or the present one if no run that early is stored.</summary>
    private FutureWeather? Forecast()
    {
        FutureWeather? From(Hour start) =>
            _weather.Future(HourRange.From(start, basin.Configuration.ForecastHours), perfect: false);

        return From(plan.Issued) ?? From(flow.AsOf);
    }

    private List<TraceWeather> ForecastTraces(ModelSetup setup)
    {
        if (Forecast() is not { } future)
        {
            return [];
        }
        var weather = new WeatherTraces(_weather, future, ScoredWeather.Of(snapshot)?.Errors, setup.Learned?.Usual);
        var count = Math.Min(weather.Count, plan.YearsBack.Count);
        return [.. Enumerable.Range(0, count).Select(i => weather.Take((2 * i + 1) * weather.Count / (2 * count)))];
    }

    private GaugeHistory HistoryOf(GaugeSettings gauge, ModelSetup setup) =>
        GaugeHistory.Read(
            snapshot,
            basin,
            setup,
            gauge,
            snapshot.Series.Read(StoreKeys.ModelFlow(gauge.Id), plan.Past)
        );

    private PowerCurve? CurveOf(Station station) =>
        StationState.Of(snapshot, station.Id)?.Plant is { } plant
            ? new PowerCurve(plant, basin.Calendar.MonthOf)
            : null;

    private Departure? RecentFlow(Station station)
    {
        var series = StoreKeys.Flow(station.Id);
        var hours = plan.LastDays(OutlookReason.RecentDays);
        return plan.IsKnown(hours) ? new Departure(MeanOf(series, hours), PastMeans(series, hours).Median()) : null;
    }

    private Departure? ForecastRain(List<TraceWeather> forecasts)
    {
        if (forecasts.Count == 0)
        {
            return null;
        }
        var hours = forecasts[0].Forcing.Range;
        var forecastMm = forecasts.Average(trace => trace.ForecastRainMm.Mean(hours));
        return new Departure(forecastMm, PastMeans(StoreKeys.Rain, hours).Mean());
    }

    private IEnumerable<double> PastMeans(string series, HourRange hours) =>
        plan
            .YearsBack.Select(yearsBack => OutlookPlan.Earlier(hours, yearsBack))
            .Where(plan.IsKnown)
            .Select(earlier => MeanOf(series, earlier))
            .Where(double.IsFinite);

    private double MeanOf(string series, HourRange hours) => snapshot.Series.Read(series, hours).Mean(hours);
}
