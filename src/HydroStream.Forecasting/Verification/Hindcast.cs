using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Records;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;
using HydroStream.Hydrology.WeatherError;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Verification;

/// <summary>
/// Issues forecasts over a past period with the service's own code, each from what was known at its time.
/// </summary>
internal sealed class Hindcast
{
    private const int HorizonHours = BasinWeather.PerfectWeatherHours;
    private const int ObservationLookBackHours = GaugeCorrection.MemoryHours + 15 * Hour.PerDay;
    private const int MaxRunAgeHours = 2 * Hour.PerDay;
    private const int IssuesPerProgressReport = 2000;

    private readonly Basin _basin;
    private readonly HourRange _period;
    private readonly HourRange _modelledHours;
    private readonly BasinWeather _weather;
    private readonly Forcing _forcing;
    private readonly GuessedHours _guessed;
    private readonly LearnedSet? _learned;
    private readonly ParameterSet? _parameters;
    private readonly List<Measurements> _measurements;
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
        _basin = basin;
        _weather = new BasinWeather(session, basin);
        _parameters = set;
        _leftOut = leftOut;

        var record = _weather.Extent(Quantity.Precipitation);
        _period = period.Intersect(record);
        if (_period.IsEmpty)
        {
            throw new InputException($"basin {basin.Id} has no weather in that period; it has {record}.");
        }
        _learned = new BasinLearning(session, basin).Current(_period.End);
        var neededEnd = Hour.Max(_period.End, record.Start + ModelSetup.SpinUpHours);
        _modelledHours = record with { End = Hour.Min(record.End, neededEnd) };
        var past = _weather.Past(_modelledHours);
        _forcing = past.Forcing;
        var longGaps = new LongGaps(_weather, basin.Settings.Model).In(past);
        var spinsUp = _modelledHours.Length >= ModelSetup.SpinUpHours;
        _guessed = GuessedHours.Of(longGaps, _modelledHours, spinsUp, basin.Settings.Model);

        var untilPeriodEnd = new HourRange(Hour.Earliest, _period.End);
        _measurements =
        [
            .. basin.Settings.GaugesAndMeters.Select(gauge => new Measurements(
                session,
                basin,
                gauge,
                untilPeriodEnd,
                leftOut
            )),
        ];
    }

    public List<GaugeHindcast> Run(int everyHours, Action<string> progress, CancellationToken cancellation)
    {
        var gauges = GaugesToScore();
        if (gauges.Count == 0)
        {
            return [];
        }
        var model = CreateModel(new ModelSetup(_basin, _learned, _parameters));
        var baseline = CreateModel(new ModelSetup(_basin, learned: null, set: null, ModelKind.Accumulation));
        var usual = UsualBeforeThePeriod();
        var pastForecasts = new PastForecasts(_weather, usual);

        var times = new List<Hour>();
        for (var issued = FirstIssue(gauges, everyHours); issued < _period.End; issued += everyHours)
        {
            times.Add(issued);
        }
        var published = _weather.Publications(_period.Widen(MaxRunAgeHours));
        var archivedIssues = 0;
        using var work = WorkProgress.Of("Replaying the forecasts", times.Count);
        foreach (var (index, issued) in times.Index())
        {
            work.Advance();
            cancellation.ThrowIfCancellationRequested();
            var ahead = HourRange.From(issued, HorizonHours).Intersect(_period);
            var known = KnownAt(issued.Start, ObservationLookBackHours);
            var hasRun = published.Exists(time => time <= issued && issued - time <= MaxRunAgeHours);
            if (hasRun && _weather.AsPublishedBy(issued, ahead) is { } future)
            {
                var errors = model.Setup.Kind == ModelKind.Accumulation ? null : pastForecasts.ErrorsAt(issued);
                var real = model.Issue(issued, new WeatherTraces(_weather, future, errors, usual), known);
                var asGiven = new WeatherTraces(_weather, future, errors: null, usual);
                Score(gauges, real, baseline.Issue(issued, asGiven, known), Methods.RealWeather);
                ScoreAs(Methods.PerfectWeather, gauges, model.IssuePerfect(future.Hours, known));
                archivedIssues++;
            }
            else
            {
                Score(gauges, model.IssuePerfect(ahead, known), baseline.IssuePerfect(ahead, known));
            }
            if ((index + 1) % IssuesPerProgressReport == 0)
            {
                progress($"forecasts issued up to {issued}");
            }
        }

        var records = model.Records(KnownAt(_period.End.Start, backHours: null)).ConvertAll(gauge => gauge.Record);
        var correction = model.Setup.Correction(records, _modelledHours, _period.End);
        return gauges.ConvertAll(gauge => new GaugeHindcast(
            _basin.Id,
            gauge.Verification,
            _leftOut.Contains(gauge.Verification.Station.Id),
            ScoreSimulation(gauge, model, correction),
            archivedIssues,
            PerfectIssues: times.Count - archivedIssues,
            _parameters?.Period
        ));
    }

    /// <param name="gauges">Where to score.</param>
    /// <param name="own">The service's own forecast.</param>
    /// <param name="accumulation">That of the baseline model.</param>
    /// <param name="alsoAs">A second method for which the service's own counts.</param>
    private static void Score(List<ScoredGauge> gauges, Forecaster own, Forecaster accumulation, string? alsoAs = null)
    {
        foreach (var gauge in gauges)
        {
            var station = gauge.Verification.Station;
            var tracesM3s = own.Traces(station).FlowM3s;
            gauge.Score(Methods.Own, tracesM3s);
            if (alsoAs is not null)
            {
                gauge.Score(alsoAs, tracesM3s);
            }
            gauge.Score(Methods.Accumulation, accumulation.Members(station)[0]);
            gauge.ScoreReferences(tracesM3s.Range);
        }
    }

    private static void ScoreAs(string method, List<ScoredGauge> gauges, Forecaster forecaster) =>
        gauges.ForEach(gauge => gauge.Score(method, forecaster.Traces(gauge.Verification.Station).FlowM3s));

    /// <summary>The period's own weather must not tell a forecast what is usual.</summary>
    private UsualWeather? UsualBeforeThePeriod()
    {
        var before = _modelledHours with { End = _period.Start };
        return before.Length < ModelSetup.SpinUpHours
            ? null
            : UsualWeather.Of(LumpedWeather.Read(_weather, _basin, before, includes: _ => true).Weather);
    }

    /// <summary>Scores the model alone, and at a left-out gauge also the flow as the other gauges correct it.</summary>
    private List<HindcastPoint> ScoreSimulation(ScoredGauge gauge, HindcastModel model, GaugeCorrection correction)
    {
        var verification = gauge.Verification;
        var station = verification.Station;
        var modelM3s = model.FlowM3sAt(station);
        var correctedM3s = _leftOut.Contains(station.Id) ? correction.Apply(station.Reach, modelM3s) : null;

        var points = new List<HindcastPoint>();
        foreach (var observation in verification.Observations.Where(IsScored))
        {
            var modelMeanM3s = modelM3s.Mean(observation.Hours);
            verification.Card(Methods.Model, 0).Add([(float)modelMeanM3s], observation.FlowM3s, double.NaN);
            if (correctedM3s is not null)
            {
                var correctedMeanM3s = correctedM3s.Mean(observation.Hours);
                verification.Card(Methods.Own, 0).Add([(float)correctedMeanM3s], observation.FlowM3s, double.NaN);
            }
            Band? dayAhead = gauge.DayAhead.TryGetValue(observation.Hours.End, out var band) ? band : null;
            points.Add(new HindcastPoint(observation, modelMeanM3s, dayAhead));
        }
        return points;
    }

    private List<ScoredGauge> GaugesToScore()
    {
        var gauges = new List<ScoredGauge>();
        foreach (var measurements in _measurements)
        {
            var station = _basin.Station(measurements.Gauge.Id);
            var verification = new GaugeVerification(_basin, station, measurements.Present());
            if (verification.Observations.Exists(IsScored))
            {
                var earlier = verification.Observations.Where(observation => observation.Hours.End <= _period.Start);
                gauges.Add(new ScoredGauge(verification, new Climatology(earlier), _guessed));
            }
        }
        return gauges;
    }

    private HindcastModel CreateModel(ModelSetup setup) => new(_basin, setup, _forcing, _modelledHours);

    /// <summary>
    /// Forecasts are issued as a weather run is published, where there are runs. They wait for the end of a coarse
    /// gauge's reading, so that a lead of a day is its next one.
    /// </summary>
    private Hour FirstIssue(List<ScoredGauge> gauges, int everyHours)
    {
        var wanted = _period.Start;
        if (_weather.Publications(_period) is [var firstRun, ..])
        {
            wanted += (firstRun - wanted) % Math.Min(everyHours, Hour.PerDay);
        }
        var coarsest = gauges.Select(gauge => gauge.Verification).OrderByDescending(gauge => gauge.StepHours).First();
        if (coarsest.StepHours is <= 1 or > Hour.PerDay)
        {
            return wanted;
        }
        var firstReading = coarsest.Observations.First(IsInPeriod).Hours.Start;
        var hoursToNextReading = (firstReading - wanted.Index).PlaceIn(coarsest.StepHours);
        var followsRuns = wanted != _period.Start && coarsest.StepHours < Hour.PerDay;
        return followsRuns ? wanted + hoursToNextReading : firstReading;
    }

    private bool IsInPeriod(Observation observation) => observation.Hours.Intersect(_period) == observation.Hours;

    private bool IsScored(Observation observation) => IsInPeriod(observation) && !_guessed.Overlaps(observation.Hours);

    private List<KnownObservations> KnownAt(DateTimeOffset now, int? backHours) =>
        _measurements
            .Where(measurements => !_leftOut.Contains(measurements.Gauge.Id))
            .Select(measurements => new KnownObservations(measurements.Gauge.Id, measurements.KnownAt(now, backHours)))
            .ToList();
}
