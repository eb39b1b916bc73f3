using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Calibration;

/// <summary>
/// A basin's weather and readings over one period, read from the store, to fit parameters on or to judge them by.
/// </summary>
internal sealed class BasinCalibration
{
    private const int MinObservations = 20;

    /// <summary>The snow parameters are fitted only if it is ever colder than this.</summary>
    private const float SnowBelowC = 3;

    private readonly Basin _basin;
    private readonly LearnedSet? _learned;
    private readonly HourRange _period;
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
        _learned = new BasinLearning(session, basin).Current(Hour.Latest);
        _period = period.Intersect(record);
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
            .Where(gauge => IsInformative(gauge.Target))
            .DistinctBy(gauge => gauge.Target.Reach)
            .OrderBy(gauge => gauge.Target.Reach)
            .ToList();
        if (_gauges.Count > 0)
        {
            var targets = _gauges.ConvertAll(gauge => gauge.Target);
            _problem = new CalibrationProblem(basin.Catchment.Tree, basin.Climate, forcing, spinUpHours, targets);
        }
    }

    public bool HasReadings => _problem is not null;

    private CalibrationProblem Problem =>
        _problem
        ?? throw new InputException(
            $"basin {_basin.Id} has no gauge or meter with {MinObservations} good readings, and weather for them, "
                + "in that period. `hydrostream check` shows what there is."
        );

    /// <summary>The calibration's own measure of misfit, without its regularisation; zero is perfect.</summary>
    public double Cost(ParameterSet? set)
    {
        var units = new ModelSetup(_basin, _learned, set).UnitParameters;
        return Problem.Costs([unit => units[unit]])[0];
    }

    public ParameterSet Fit(DateTimeOffset now, int seed, Action<string> progress, CancellationToken cancellation)
    {
        var prior = new ModelSetup(_basin, _learned, set: null).Prior;
        var ranges = FreeParameters();
        var zones =
            ranges.Count == 0
                ? [.. _gauges.Select(_ => prior)]
                : new Calibrator(Problem, ranges, seed, progress, cancellation).Fit(prior);
        var unscored = new ParameterSet(now, _basin.Settings.Model, _period, ByGaugeId(i => UnscoredFit(zones[i])));

        progress("learning its errors");
        var flowsM3s = Simulate(unscored);
        GaugeFit SignedFit(int i)
        {
            var fit = ScoredFit(zones[i], _gauges[i].Target, flowsM3s[i], seed);
            return fit with { Inputs = FitSignature.Of(_basin, _gauges[i].Point) };
        }
        return unscored with { Gauges = ByGaugeId(SignedFit) };
    }

    private static bool IsInformative(CalibrationTarget target)
    {
        var varies = target.Observations.DistinctBy(observation => observation.FlowM3s).Skip(1).Any();
        return target.Observations.Count >= MinObservations && varies;
    }

    private static GaugeFit UnscoredFit(ModelParameters parameters) => new(parameters, new ErrorDecay(), null, 0, 0, 0);

    private static GaugeFit ScoredFit(
        ModelParameters parameters,
        CalibrationTarget target,
        HourlySeries modelM3s,
        int seed
    )
    {
        // A modelled flow above a lower bound is no error.
        ValuePair Compare(Observation observation)
        {
            var capM3s = observation.IsLowerBound ? observation.FlowM3s : double.MaxValue;
            return new ValuePair(Math.Min(modelM3s.Mean(observation.Hours), capM3s), observation.FlowM3s);
        }

        var (decay, errors) = ErrorFit.Fit(target.Observations, modelM3s, seed);
        var skill = SkillMoments.Of(target.Observations.Select(Compare));
        return new GaugeFit(parameters, decay, errors, skill.Count, skill.Nse, skill.Kge);
    }

    /// <summary>A gauge's observations that lie in the period and have weather, scaled to its reach's area.</summary>
    private CalibrationTarget ReadTarget(Session session, GaugeSettings gauge, Forcing forcing, GuessedHours guessed)
    {
        var station = _basin.Station(gauge.Id);
        var areaRatio = _basin.Catchment.Tree.DrainedKm2[station.Reach] / station.AreaKm2;
        var observations = new Measurements(session, _basin, gauge, _period)
            .KnownAt(_period.End.Start)
            .Where(observation => observation.Hours.Intersect(_period) == observation.Hours)
            .Where(observation => !double.IsNaN(forcing.PrecipitationMm.Mean(observation.Hours)))
            .Where(observation => !guessed.Overlaps(observation.Hours))
            .Select(observation => observation with { FlowM3s = observation.FlowM3s * areaRatio });
        return new CalibrationTarget(station.Reach, [.. observations]);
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

    /// <summary>The parameters that this basin's data can determine and that the user has not fixed.</summary>
    private List<ParameterRange> FreeParameters()
    {
        var settings = _basin.Settings;
        if (settings.Model == ModelKind.Accumulation)
        {
            throw settings.Location.Error(
                $"basin {settings.Id} uses `model: accumulation`, which has nothing to fit.",
                "model"
            );
        }
        var tree = _basin.Catchment.Tree;
        var isExtended = settings.Model == ModelKind.Extended;
        var hasSnow = Problem.Forcing.TemperatureC.Values.Any(temperatureC => temperatureC < SnowBelowC);

        List<ParameterRange> ranges = [.. ParameterRange.Gr4h];
        if (hasSnow)
        {
            ranges.AddRange(ParameterRange.Snow);
        }
        if (isExtended)
        {
            ranges.AddRange(ParameterRange.Extensions);
        }
        if (isExtended && hasSnow)
        {
            ranges.AddRange(ParameterRange.SnowExtensions);
        }
        if (_fitsInitialStores)
        {
            ranges.AddRange(ParameterRange.InitialStores);
        }
        if (tree.Count > 1)
        {
            ranges.Add(ParameterRange.Celerity);
        }
        if (settings.GlacierShare > 0)
        {
            ranges.Add(ParameterRange.IceMelt);
        }
        if (isExtended && hasSnow && tree.Reaches[0].BandsM.Length == 0)
        {
            ranges.Add(ParameterRange.Relief);
        }
        return ranges.FindAll(range => !IsFixedForWholeBasin(range));
    }

    private bool IsFixedForWholeBasin(ParameterRange range)
    {
        var key = Naming.ToSnakeCase(range.Name);
        return _basin.Settings.Parameters.Any(given => given.Gauge is null && given.Location.KeyLines.ContainsKey(key));
    }

    private sealed record FittedGauge(IPoint Point, CalibrationTarget Target);
}
