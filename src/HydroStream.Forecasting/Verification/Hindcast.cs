using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>An observation beside the model's flow and, where there was one, the forecast made a day before its end.</summary>
internal sealed record HindcastPoint(Observation Observed, double ModelM3s, Band? DayAhead);

internal sealed record GaugeHindcast(
    string Basin,
    GaugeVerification Verification,
    bool LeftOut,
    List<HindcastPoint> Points,
    int ArchivedIssues,
    int PerfectIssues,
    HourRange? Fitted
);

/// <summary>Issues forecasts over a past period with the service's own code, each from what was known at its time.</summary>
internal sealed class Hindcast
{
    public const string Ours = "hydrostream";

    private const int HorizonHours = BasinWeather.PerfectWeatherHours,
        KnownHours = GaugeCorrection.MemoryHours + 15 * 24,
        FreshRunHours = 48;

    private readonly Basin _basin;
    private readonly HourRange _period,
        _hours;
    private readonly BasinWeather _weather;
    private readonly Forcing _forcing;
    private readonly ParameterSet? _set;
    private readonly List<Measurements> _gauges;
    private readonly IReadOnlyCollection<string> _leftOut;

    /// <param name="session">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="period">Forecasts are issued, and scored, within it.</param>
    /// <param name="set">The parameters.</param>
    /// <param name="leftOut">Gauges that are scored but correct nothing.</param>
    public Hindcast(
        Session session,
        Basin basin,
        HourRange period,
        ParameterSet? set,
        IReadOnlyCollection<string> leftOut
    )
    {
        (_basin, _weather, _set, _leftOut) = (basin, new(session, basin), set, leftOut);
        var record = _weather.Extent(Quantity.Precipitation);
        _period = period.Intersect(record) is { IsEmpty: false } shared
            ? shared
            : throw new InputException($"basin {basin.Id} has no weather in that period; it has {record}.");
        _hours = record with
        {
            End = Hour.Min(record.End, Hour.Max(_period.End, record.Start + ModelSetup.SpinUpHours)),
        };
        _forcing = _weather.Past(_hours).Forcing;
        _gauges =
        [
            .. basin.Settings.Measured.Select(gauge => new Measurements(
                session,
                basin,
                gauge,
                new(Hour.Earliest, _period.End)
            )),
        ];
    }

    public List<GaugeHindcast> Run(int everyHours, Action<string> progress, CancellationToken cancellation)
    {
        var yardsticks = _gauges
            .Select(gauge => new GaugeVerification(_basin, _basin.Station(gauge.Gauge.Id), gauge.Present()))
            .Where(yardstick => yardstick.Observations.Exists(InPeriod))
            .ToList();
        if (yardsticks.Count == 0)
        {
            return [];
        }
        var (ours, baseline) = (
            new Runner(this, new(_basin, _set)),
            new Runner(this, new(_basin, null, ModelKind.Accumulation))
        );
        var climates = yardsticks.ConvertAll(yardstick => new Climatology(
            yardstick.Observations.Where(observation => observation.Hours.End <= _period.Start)
        ));
        var dayAhead = yardsticks.ConvertAll(_ => new Dictionary<Hour, Band>());
        var (archived, perfect) = (0, 0);

        // Issued as a coarse gauge's reading ends, so that a lead of one day is its next reading.
        var coarsest = yardsticks.OrderByDescending(yardstick => yardstick.StepHours).First();
        var first = coarsest.StepHours is > 1 and <= 24
            ? coarsest.Observations.First(InPeriod).Hours.Start
            : _period.Start;
        for (var issued = first; issued < _period.End; issued += everyHours)
        {
            cancellation.ThrowIfCancellationRequested();
            var ahead = HourRange.From(issued, HorizonHours).Intersect(_period);
            var futures = _weather.HasRunWithin(issued, FreshRunHours)
                ? _weather.Future(ahead, perfect: false, runsOnly: true).ConvertAll(read => read())
                : [];
            (archived, perfect) = futures.Count > 0 ? (archived + 1, perfect) : (archived, perfect + 1);
            var known = Known(issued.Start, KnownHours);
            var (forecaster, rival) = (ours.Issue(ahead, futures, known), baseline.Issue(ahead, futures, known));
            foreach (var (i, yardstick) in yardsticks.Index())
            {
                Score(
                    yardstick,
                    issued,
                    forecaster.Traces(yardstick.Station).FlowM3s,
                    rival.Members(yardstick.Station)[0],
                    climates[i],
                    dayAhead[i]
                );
            }
            if ((issued - first) / everyHours % 2000 == 1999)
            {
                progress($"forecasts issued up to {issued}");
            }
        }

        var records = ours.Records(Known(_period.End.Start, null));
        var correction = ours.Setup.Correction([.. records.Select(gauge => gauge.Record)], _hours, _period.End);
        return
        [
            .. yardsticks.Select(
                (yardstick, i) =>
                    new GaugeHindcast(
                        _basin.Id,
                        yardstick,
                        _leftOut.Contains(yardstick.Station.Id),
                        Simulation(
                            yardstick,
                            ours.ModelM3s[_basin.IndexOf(yardstick.Station)],
                            correction,
                            dayAhead[i]
                        ),
                        archived,
                        perfect,
                        _set?.Period
                    )
            ),
        ];
    }

    private static void Score(
        GaugeVerification yardstick,
        Hour issued,
        HourlySeries tracesM3s,
        HourlySeries accumulatedM3s,
        Climatology climate,
        Dictionary<Hour, Band> dayAhead
    )
    {
        if (yardstick.Persisted(issued) is not { } persistedM3s)
        {
            return;
        }
        foreach (var lead in yardstick.Leads)
        {
            if (yardstick.Target(issued, lead) is not var (hours, observedM3s, _) || hours.End > tracesM3s.Range.End)
            {
                continue;
            }
            var means = tracesM3s.Means(hours);
            yardstick.Card(Ours, lead).Add(means, observedM3s, persistedM3s);
            yardstick.Card("persistence", lead).Add([(float)persistedM3s], observedM3s, (float)persistedM3s);
            yardstick.Card("accumulation", lead).Add([(float)accumulatedM3s.Mean(hours)], observedM3s, persistedM3s);
            if (climate.At(hours.Start) is [_, ..] usual)
            {
                yardstick.Card("climatology", lead).Add(usual, observedM3s, persistedM3s);
            }
            if (lead == 24)
            {
                dayAhead[hours.End] = Band.Of(means);
            }
        }
    }

    /// <summary>Scores the model alone, and at a left-out gauge also the flow as the other gauges correct it.</summary>
    private List<HindcastPoint> Simulation(
        GaugeVerification yardstick,
        HourlySeries modelM3s,
        GaugeCorrection correction,
        Dictionary<Hour, Band> dayAhead
    )
    {
        var correctedM3s = _leftOut.Contains(yardstick.Station.Id)
            ? correction.Apply(yardstick.Station.Reach, modelM3s)
            : null;
        return yardstick
            .Observations.FindAll(InPeriod)
            .ConvertAll(observation =>
            {
                yardstick
                    .Card("model", 0)
                    .Add([(float)modelM3s.Mean(observation.Hours)], observation.FlowM3s, double.NaN);
                if (correctedM3s is not null)
                {
                    yardstick
                        .Card(Ours, 0)
                        .Add([(float)correctedM3s.Mean(observation.Hours)], observation.FlowM3s, double.NaN);
                }
                return new HindcastPoint(
                    observation,
                    modelM3s.Mean(observation.Hours),
                    dayAhead.TryGetValue(observation.Hours.End, out var band) ? band : null
                );
            });
    }

    private bool InPeriod(Observation observation) => observation.Hours.Intersect(_period) == observation.Hours;

    private List<(string Id, List<Observation> Observations)> Known(DateTimeOffset now, int? backHours) =>
        [
            .. _gauges
                .Where(gauge => !_leftOut.Contains(gauge.Gauge.Id))
                .Select(gauge => (gauge.Gauge.Id, gauge.KnownAt(now, backHours))),
        ];

    /// <summary>One model run through the record, and a second copy that keeps pace with the issues to start archived runs from.</summary>
    private sealed class Runner
    {
        private readonly Hindcast _owner;
        private readonly BasinModel _pacer;
        private Hour _paced;

        public Runner(Hindcast owner, ModelSetup setup)
        {
            (_owner, Setup, _pacer, _paced) = (owner, setup, setup.Create(), owner._hours.Start);
            _pacer.Run(
                owner._forcing,
                HourRange.From(_paced, owner._hours.Length >= ModelSetup.SpinUpHours ? ModelSetup.SpinUpHours : 0),
                [],
                []
            );
            ModelM3s = setup.RunFrom(_pacer.SaveState(), owner._forcing);
        }

        public ModelSetup Setup { get; }

        public HourlySeries[] ModelM3s { get; }

        public List<GaugedStation> Records(List<(string Id, List<Observation> Observations)> known) =>
            known.ConvertAll(gauge =>
                Setup.Record(
                    gauge.Id,
                    gauge.Observations,
                    ModelM3s[_owner._basin.IndexOf(_owner._basin.Station(gauge.Id))]
                )
            );

        /// <summary>Under perfect weather the model's future is simply its run through the record.</summary>
        public Forecaster Issue(
            HourRange ahead,
            List<JoinedWeather> futures,
            List<(string Id, List<Observation> Observations)> known
        )
        {
            if (futures.Count == 0)
            {
                return new(
                    _owner._basin,
                    Setup,
                    Records(known),
                    [Array.ConvertAll(ModelM3s, series => series.Slice(ahead))]
                );
            }
            _pacer.Run(_owner._forcing, new(_paced, ahead.Start), [], []);
            _paced = ahead.Start;
            return new(
                _owner._basin,
                Setup,
                Records(known),
                futures.ConvertAll(future => Setup.RunFrom(_pacer.SaveState(), future.Forcing))
            );
        }
    }
}
