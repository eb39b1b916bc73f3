using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Training;

namespace HydroStream.Tests.Support;

/// <summary>
/// A synthetic plant on a real river of the large sample. It is sized at Q30 and leaves Q95, and its meter reads the
/// power of each day's measured flow.
/// </summary>
internal sealed class SyntheticPlant
{
    private const int WarmUpHours = 365 * Hour.PerDay;

    private readonly SampleRiver _river;
    private readonly Plant _plant;

    public SyntheticPlant(SampleRiver river)
    {
        _river = river;
        var flows = SortedFlows.Of(river.FlowM3s.Where(flowM3s => !float.IsNaN(flowM3s)));
        _plant = new Plant(GrossHeadM: 50, []) { ResidualM3s = [flows.At(95)] }.SizedFor(flows.At(30));
    }

    /// <summary>A river that is mostly dry has no plant.</summary>
    public bool Exists => _plant.Turbines.Count > 0;

    public CalibrationTarget DailyMeter(HourRange hours) => MeterTarget.Of(0, _plant, _ => 1, DailyPower(hours));

    /// <summary>The mean power of each whole calendar month.</summary>
    public CalibrationTarget MonthlyBills(HourRange hours)
    {
        var bills = DailyPower(hours)
            .GroupBy(day => $"{day.Hours.Start.Start:yyyy-MM}")
            .Where(days => days.Count() >= 28)
            .Select(days => new MeteredPower(
                days.First().Hours.Hull(days.Last().Hours),
                days.Average(day => day.PowerKw)
            ));
        return MeterTarget.Of(0, _plant, _ => 1, bills);
    }

    public CalibrationTarget Gauge(HourRange hours) => new GaugeTarget(0, DailyFlow(hours));

    /// <summary>What `calibrate` would leave in use: the fit, or the prior if the fit is not to be trusted.</summary>
    public ModelParameters Calibrate(ModelParameters prior, CalibrationTarget target)
    {
        if (!target.IsInformative)
        {
            return prior;
        }
        var hours = new HourRange(target.Intervals[0].Start - WarmUpHours, target.Intervals[^1].End);
        var weather = _river.Catchment.Weather;
        var forcing = new Forcing(
            weather.PrecipitationMm.Slice(hours),
            weather.TemperatureC.Slice(hours),
            weather.PetMm.Slice(hours)
        );
        var problem = new CalibrationProblem(_river.Catchment.Tree, _river.Catchment.Climate, forcing, 0, [target])
        {
            ModelledRainShare = _river.ModelledShare,
        };
        ParameterRange[] ranges = problem.SeesSnow
            ?
            [
                .. ParameterRange.Gr4h,
                .. ParameterRange.Snow,
                .. ParameterRange.Extensions,
                .. ParameterRange.SnowExtensions,
            ]
            : [.. ParameterRange.Gr4h, .. ParameterRange.Extensions];
        var widened = Array.ConvertAll(ranges, range => range.Including(prior));
        var fitted = new Calibrator(problem, widened, seed: 1, _ => { }, CancellationToken.None).Fit(prior)[0];
        return target.Score(Simulate(fitted, hours)).Nse < 0 ? prior : fitted;
    }

    /// <summary>The uncorrected model's mean absolute error in daily power, as a share of the mean power.</summary>
    public double PowerError(ModelParameters parameters, HourRange hours)
    {
        var flowM3s = Simulate(parameters, hours with { Start = hours.Start - 2 * WarmUpHours });
        var table = new LoadTable(_plant, _ => 1, hours);
        double ModelledKw(HourRange day) =>
            table.CapacityKw * day.EachHour().Average(hour => table.At(flowM3s[hour], hour));

        var days = DailyPower(hours);
        return days.Sum(day => Math.Abs(ModelledKw(day.Hours) - day.PowerKw)) / days.Sum(day => day.PowerKw);
    }

    private HourlySeries Simulate(ModelParameters parameters, HourRange hours)
    {
        var flowM3s = new HourlySeries(hours);
        var model = new RunoffModel(_river.Catchment.Tree, [parameters], _river.Catchment.Climate);
        model.Run(_river.Catchment.Weather, hours, [0], [flowM3s]);
        return flowM3s;
    }

    private List<Observation> DailyFlow(HourRange hours) =>
        [
            .. _river
                .FlowM3sOver(hours)
                .Select(
                    (flowM3s, day) =>
                        new Observation(HourRange.From(hours.Start + day * Hour.PerDay, Hour.PerDay), flowM3s)
                )
                .Where(day => !double.IsNaN(day.FlowM3s)),
        ];

    private List<MeteredPower> DailyPower(HourRange hours)
    {
        var curve = new PowerCurve(_plant, _ => 1);
        return DailyFlow(hours).ConvertAll(day => new MeteredPower(day.Hours, curve.At(day.FlowM3s, default).PowerKw));
    }
}
