using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Calibration;

/// <summary>A basin's weather and readings over one period, read from the store, to fit parameters on or to judge them by.</summary>
internal sealed class BasinCalibration
{
    private const int LeastObservations = 20;

    private readonly Basin _basin;
    private readonly HourRange _period;
    private readonly List<(string Id, CalibrationTarget Target)> _gauges;
    private readonly CalibrationProblem? _trial;
    private readonly bool _fitsStart;

    /// <param name="session">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="period">No reading outside it is used.</param>
    /// <param name="leftOut">Gauges to treat as absent.</param>
    public BasinCalibration(Session session, Basin basin, HourRange period, params IReadOnlyCollection<string> leftOut)
    {
        var weather = new BasinWeather(session, basin);
        var record = weather.Extent(Quantity.Precipitation);
        (_basin, _period, _fitsStart) = (basin, period.Intersect(record), record.Length < ModelSetup.SpinUpHours);

        // A year of warm-up where there is one. Otherwise the run begins as the service's own will.
        var start = Hour.Max(record.Start, _period.Start - ModelSetup.SpinUpHours);
        var spinUpHours = _fitsStart || start > record.Start ? 0 : ModelSetup.SpinUpHours;
        var past = weather.Past(_period.IsEmpty ? default : new(start, Hour.Max(_period.End, start + spinUpHours)));

        CalibrationTarget TargetOf(GaugeSettings gauge)
        {
            var station = basin.Station(gauge.Id);
            var toReach = basin.Catchment.Tree.DrainedKm2[station.Reach] / station.AreaKm2;
            var observations = new Measurements(session, basin, gauge, _period)
                .KnownAt(_period.End.Start)
                .Where(o =>
                    o.Hours.Intersect(_period) == o.Hours && !double.IsNaN(past.Forcing.PrecipitationMm.Mean(o.Hours))
                );
            return new(station.Reach, [.. observations.Select(o => o with { FlowM3s = o.FlowM3s * toReach })]);
        }
        // Of a gauge and a meter at one place, the gauge is fitted.
        _gauges =
        [
            .. basin
                .Settings.Measured.Where(gauge => !leftOut.Contains(gauge.Id))
                .Select(gauge => (gauge.Id, Target: TargetOf(gauge)))
                .Where(gauge =>
                    gauge.Target.Observations.Count >= LeastObservations
                    && gauge.Target.Observations.DistinctBy(o => o.FlowM3s).Skip(1).Any()
                )
                .DistinctBy(gauge => gauge.Target.Reach)
                .OrderBy(gauge => gauge.Target.Reach),
        ];
        _trial =
            _gauges.Count == 0
                ? null
                : new(
                    basin.Catchment.Tree,
                    new ModelSetup(basin, null).Climate,
                    past.Forcing,
                    spinUpHours,
                    _gauges.ConvertAll(gauge => gauge.Target)
                );
    }

    public bool HasReadings => _trial is not null;

    private CalibrationProblem Trial =>
        _trial
        ?? throw new InputException(
            $"basin {_basin.Id} has no gauge or meter with {LeastObservations} good readings, and weather for them, in that period. `hydrostream check` shows what there is."
        );

    /// <summary>The calibration's own measure of misfit, without its restraint; zero is perfect.</summary>
    public double Cost(ParameterSet? set)
    {
        var units = new ModelSetup(_basin, set).Units;
        return Trial.Costs([unit => units[unit]])[0];
    }

    public ParameterSet Fit(DateTimeOffset now, int seed, Action<string> progress, CancellationToken cancellation)
    {
        var (prior, knobs) = (new ModelSetup(_basin, null).Prior, Knobs());
        var zones =
            knobs.Count == 0
                ? [.. _gauges.Select(_ => prior)]
                : new Calibrator(Trial, knobs, seed, progress, cancellation).Fit(prior);
        var set = new ParameterSet(
            now,
            _basin.Settings.Model,
            _period,
            _gauges.Index().ToDictionary(g => g.Item.Id, g => new GaugeFit(zones[g.Index], new(), null, 0, 0, 0))
        );

        progress("learning its errors");
        var (model, hours) = (new ModelSetup(_basin, set).Create(), Trial.Forcing.Range);
        HourlySeries[] flowsM3s = [.. _gauges.Select(_ => new HourlySeries(hours))];
        model.Run(Trial.Forcing, HourRange.From(hours.Start, Trial.SpinUpHours), [], []);
        model.Run(Trial.Forcing, hours, [.. _gauges.Select(gauge => gauge.Target.Reach)], flowsM3s);
        GaugeFit Describe(IReadOnlyList<Observation> observations, int i)
        {
            var (fade, errors) = ErrorFit.Fit(observations, flowsM3s[i], seed);
            var fit = Hydrology.Skill.SkillMoments.Of(
                observations.Select(o => new Hydrology.Skill.ValuePair(
                    Math.Min(flowsM3s[i].Mean(o.Hours), o.IsLowerBound ? o.FlowM3s : double.MaxValue),
                    o.FlowM3s
                ))
            );
            return new(zones[i], fade, errors, fit.Count, fit.Nse, fit.Kge);
        }
        return set with
        {
            Gauges = _gauges
                .Index()
                .ToDictionary(gauge => gauge.Item.Id, gauge => Describe(gauge.Item.Target.Observations, gauge.Index)),
        };
    }

    /// <summary>Only what this basin's data can tell, and the user has not fixed.</summary>
    private List<ParameterRange> Knobs()
    {
        var (settings, tree) = (_basin.Settings, _basin.Catchment.Tree);
        if (settings.Model == ModelKind.Accumulation)
        {
            throw settings.Place.Error(
                $"basin {settings.Id} uses `model: accumulation`, which has nothing to fit.",
                "model"
            );
        }
        var (extended, snowy) = (
            settings.Model == ModelKind.Extended,
            Trial.Forcing.TemperatureC.Values.Any(c => c < 3)
        );
        List<ParameterRange> knobs =
        [
            .. ParameterRange.Gr4h,
            .. snowy ? ParameterRange.Snow : [],
            .. extended ? ParameterRange.Extensions : [],
            .. extended && snowy ? ParameterRange.SnowExtensions : [],
            .. _fitsStart ? ParameterRange.InitialStores : [],
            .. tree.Count > 1 ? [ParameterRange.Celerity] : Array.Empty<ParameterRange>(),
            .. settings.GlacierShare > 0 ? [ParameterRange.IceMelt] : Array.Empty<ParameterRange>(),
            .. extended && snowy && tree.Reaches[0].BandsM.Length == 0
                ? [ParameterRange.Relief]
                : Array.Empty<ParameterRange>(),
        ];
        return knobs.FindAll(knob =>
            !settings.Parameters.Any(given =>
                given.Gauge is null && given.Place.KeyLines.ContainsKey(Naming.Snake(knob.Name))
            )
        );
    }
}
