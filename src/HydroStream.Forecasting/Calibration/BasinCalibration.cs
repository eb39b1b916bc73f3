using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Runoff;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Calibration;

/// <summary>
/// A basin's weather and readings over one period, read from the store, to fit parameters on or to judge them by.
/// </summary>
internal sealed class BasinCalibration
{
    private readonly Basin _basin;
    private readonly LearnedSet? _learned;
    private readonly HourRange _period;
    private readonly HourRange _record;
    private readonly IReadOnlyCollection<string> _leftOut;
    private readonly List<FittedGauge> _gauges;
    private readonly CalibrationProblem? _problem;
    private readonly bool _fitsInitialStores;

    /// <param name="session">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="period">No reading outside it is used.</param>
    /// <param name="leftOut">Gauges to treat as absent.</param>
    public BasinCalibration(Session session, Basin basin, HourRange period, params IReadOnlyCollection<string> leftOut)
    {
        var weather = new BasinWeather(session, basin);
        var record = weather.Extent(Quantity.Precipitation);
        _basin = basin;
        _leftOut = leftOut;
        _learned = new BasinLearning(session, basin).Current(Hour.Latest);
        _period = period.Intersect(record);
        _record = new MeasuredRecord(session, basin, record).Extent;
        _fitsInitialStores = record.Length < ModelSetup.SpinUpHours;

        // The run has a year of warm-up where there is one. Otherwise it begins as the service's own will.
        var start = Hour.Max(record.Start, _period.Start - ModelSetup.SpinUpHours);
        var spinUpHours = _fitsInitialStores || start > record.Start ? 0 : ModelSetup.SpinUpHours;
        var end = Hour.Max(_period.End, start + spinUpHours);
        var past = weather.Past(_period.IsEmpty ? default : new HourRange(start, end));
        var forcing = past.Forcing;
        var longGaps = new LongGaps(weather, basin.Settings.Model).In(past);
        var guessed = GuessedHours.Of(longGaps, forcing.Range, spinsUp: spinUpHours > 0, basin.Settings.Model);

        // Of a gauge and a meter at one place, the gauge is fitted.
        _gauges = basin
            .Settings.GaugesAndMeters.Where(gauge => !leftOut.Contains(gauge.Id))
            .Select(gauge => new FittedGauge(
                gauge.MeteredSite ?? (IPoint)gauge,
                ReadTarget(session, gauge, forcing, guessed)
            ))
            .Where(gauge => gauge.Target.IsInformative)
            .DistinctBy(gauge => gauge.Target.Reach)
            .OrderBy(gauge => gauge.Target.Reach)
            .ToList();
        if (_gauges.Count > 0)
        {
            var targets = _gauges.ConvertAll(gauge => gauge.Target);
            _problem = new CalibrationProblem(basin.Catchment.Tree, basin.Climate, forcing, spinUpHours, targets)
            {
                ModelledRainShare = weather.ModelledShare(_period),
            };
        }
    }

    public bool HasReadings => _problem is not null;

    public HourRange Period => _period;

    /// <summary>The most threads that the search may use; -1 for no limit.</summary>
    public int MaxThreads { get; init; } = -1;

    private CalibrationProblem Problem =>
        _problem
        ?? throw new InputException(
            $"basin {_basin.Id} has no gauge or meter with {CalibrationTarget.MinReadings} good readings, and weather "
                + $"for them, in that period; {CalibrationTarget.MinLongReadings} monthly ones would do too. "
                + "`hydrostream check` shows what there is."
        );

    /// <summary>The calibration's own measure of misfit, without its regularisation; zero is perfect.</summary>
    public double Cost(ParameterSet? set)
    {
        var units = new ModelSetup(_basin, _learned, set).UnitParameters;
        return Problem.Evaluate([unit => units[unit]])[0].Misfit;
    }

    public FitReview Review(ParameterSet fitted) =>
        FitReview.Of(
            fitted,
            Cost(fitted),
            Cost(set: null),
            hasGauge: _gauges.Exists(gauge => gauge.Target is GaugeTarget)
        );

    public ParameterSet Fit(DateTimeOffset now, int seed, Action<string> progress, CancellationToken cancellation)
    {
        var prior = new ModelSetup(_basin, _learned, set: null).Prior;
        var free = FreeParameters.Of(_basin.Settings, Problem, _fitsInitialStores);
        var ranges = free.ConvertAll(range => range.Including(prior));
        var problem = Problem with { MaxThreads = MaxThreads };
        var zones =
            ranges.Count == 0
                ? [.. _gauges.Select(_ => prior)]
                : new Calibrator(problem, ranges, seed, progress, cancellation).Fit(prior);
        var unscored = new ParameterSet(now, _basin.Settings.Model, _period, ByGaugeId(i => UnscoredFit(zones[i])));

        progress("learning its errors");
        var flowsM3s = Simulate(unscored);
        GaugeFit SignedFit(int i)
        {
            var fit = ScoredFit(zones[i], _gauges[i].Target, flowsM3s[i], seed);
            return fit with { Inputs = FitSignature.Of(_basin, _gauges[i].Point) };
        }
        return unscored with { Gauges = ByGaugeId(SignedFit), Record = _record };
    }

    private static GaugeFit UnscoredFit(ModelParameters parameters) => new(parameters, new ErrorDecay(), null, 0, 0, 0);

    private static GaugeFit ScoredFit(
        ModelParameters parameters,
        CalibrationTarget target,
        HourlySeries modelM3s,
        int seed
    )
    {
        var (decay, errors) = ErrorFit.Fit(target.Flows(modelM3s), modelM3s, seed);
        var skill = target.Score(modelM3s);
        return new GaugeFit(parameters, decay, errors, skill.Count, skill.Nse, skill.Kge);
    }

    /// <summary>The readings of a gauge or meter that lie in the period and have weather.</summary>
    private CalibrationTarget ReadTarget(Session session, GaugeSettings gauge, Forcing forcing, GuessedHours guessed)
    {
        bool IsUsable(HourRange hours) =>
            hours.Intersect(_period) == hours
            && !double.IsNaN(forcing.PrecipitationMm.Mean(hours))
            && !guessed.Overlaps(hours);

        var station = _basin.Station(gauge.Id);
        var areaRatio = _basin.Catchment.Tree.DrainedKm2[station.Reach] / station.AreaKm2;
        var measurements = new Measurements(session, _basin, gauge, _period, _leftOut);
        if (gauge.MeteredSite?.ToPlant(_basin.Calendar.Zone) is { } plant && measurements.Powers() is { } metered)
        {
            var powers = metered.Where(power => IsUsable(power.Hours));
            var meter = MeterTarget.Of(station.Reach, plant, _basin.Calendar.MonthOf, powers);

            // The analyzer rule CA1859 overlooks a returned `with` expression, and would demand the wrong return type.
            meter = meter with { AreaShare = 1 / areaRatio };
            return meter;
        }
        var observations = measurements
            .KnownAt(_period.End.Start)
            .Where(observation => IsUsable(observation.Hours) && !observation.IsOfHeldPlant)
            .Select(observation => observation with { FlowM3s = observation.FlowM3s * areaRatio });
        return new GaugeTarget(station.Reach, [.. observations]);
    }

    private Dictionary<string, GaugeFit> ByGaugeId(Func<int, GaugeFit> fitAt) =>
        _gauges.Index().ToDictionary(gauge => gauge.Item.Point.Id, gauge => fitAt(gauge.Index));

    /// <summary>The modelled flow at each fitted gauge, after the spin-up.</summary>
    private HourlySeries[] Simulate(ParameterSet set)
    {
        var model = new ModelSetup(_basin, _learned, set).CreateModel();
        var hours = Problem.Forcing.Range;
        HourlySeries[] flowsM3s = [.. _gauges.Select(_ => new HourlySeries(hours))];
        model.Run(Problem.Forcing, HourRange.From(hours.Start, Problem.SpinUpHours), [], []);
        model.Run(Problem.Forcing, hours, [.. _gauges.Select(gauge => gauge.Target.Reach)], flowsM3s);
        return flowsM3s;
    }

    private sealed record FittedGauge(IPoint Point, CalibrationTarget Target);
}
