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

/// <summary>
/// Issues forecasts over a past period with the service's own code, each from what was known at its time.
/// </summary>
internal sealed class Hindcast
{
    /// <summary>The name under which the service's own forecast is scored, beside the reference forecasts.</summary>
    public const string OwnMethod = "hydrostream";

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
            .. basin.Settings.GaugesAndMeters.Select(gauge => new Measurements(session, basin, gauge, untilPeriodEnd)),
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

        var issues = 0;
        var archivedIssues = 0;
        for (var issued = FirstIssue(gauges); issued < _period.End; issued += everyHours)
        {
            cancellation.ThrowIfCancellationRequested();
            var ahead = HourRange.From(issued, HorizonHours).Intersect(_period);
            var members = ReadArchivedWeather(issued, ahead);
            var known = KnownAt(issued.Start, ObservationLookBackHours);
            var forecaster = model.Issue(ahead, members, known);
            var baselineForecaster = baseline.Issue(ahead, members, known);
            foreach (var gauge in gauges)
            {
                var station = gauge.Verification.Station;
                ScoreForecast(
                    gauge,
                    issued,
                    forecaster.Traces(station).FlowM3s,
                    baselineForecaster.Members(station)[0]
                );
            }

            issues++;
            archivedIssues += members.Count > 0 ? 1 : 0;
            if (issues % IssuesPerProgressReport == 0)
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
            PerfectIssues: issues - archivedIssues,
            _parameters?.Period
        ));
    }

    private void ScoreForecast(ScoredGauge gauge, Hour issued, HourlySeries tracesM3s, HourlySeries accumulatedM3s)
    {
        var verification = gauge.Verification;
        if (verification.Persisted(issued) is not { } persistedM3s)
        {
            return;
        }
        foreach (var lead in verification.Leads)
        {
            if (verification.Target(issued, lead) is not { } target || target.Hours.End > tracesM3s.Range.End)
            {
                continue;
            }
            if (_guessed.Overlaps(target.Hours with { Start = issued }))
            {
                continue;
            }
            var (hours, observedM3s, _) = target;
            var meansM3s = tracesM3s.Means(hours);
            verification.Card(OwnMethod, lead).Add(meansM3s, observedM3s, persistedM3s);
            verification.Card("persistence", lead).Add([(float)persistedM3s], observedM3s, (float)persistedM3s);
            verification.Card("accumulation", lead).Add([(float)accumulatedM3s.Mean(hours)], observedM3s, persistedM3s);
            if (gauge.Climatology.At(hours.Start) is [_, ..] usualM3s)
            {
                verification.Card("climatology", lead).Add(usualM3s, observedM3s, persistedM3s);
            }
            if (lead == Hour.PerDay)
            {
                gauge.DayAhead[hours.End] = Band.Of(meansM3s);
            }
        }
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
            verification.Card("model", 0).Add([(float)modelMeanM3s], observation.FlowM3s, double.NaN);
            if (correctedM3s is not null)
            {
                var correctedMeanM3s = correctedM3s.Mean(observation.Hours);
                verification.Card(OwnMethod, 0).Add([(float)correctedMeanM3s], observation.FlowM3s, double.NaN);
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
                gauges.Add(new ScoredGauge(verification, new Climatology(earlier)));
            }
        }
        return gauges;
    }

    private HindcastModel CreateModel(ModelSetup setup) => new(_basin, setup, _forcing, _modelledHours);

    /// <summary>
    /// Forecasts are issued as a coarse gauge's reading ends, so that a lead of a day is its next one.
    /// </summary>
    private Hour FirstIssue(List<ScoredGauge> gauges)
    {
        var coarsest = gauges.Select(gauge => gauge.Verification).OrderByDescending(gauge => gauge.StepHours).First();
        var isCoarse = coarsest.StepHours is > 1 and <= Hour.PerDay;
        return isCoarse ? coarsest.Observations.First(IsInPeriod).Hours.Start : _period.Start;
    }

    /// <summary>The members of the weather forecast of that time; none if no recent run is archived.</summary>
    private List<JoinedWeather> ReadArchivedWeather(Hour issued, HourRange ahead) =>
        _weather.HasRunWithin(issued, MaxRunAgeHours)
            ? _weather.Future(ahead, perfect: false, runsOnly: true).ConvertAll(member => member.Read())
            : [];

    private bool IsInPeriod(Observation observation) => observation.Hours.Intersect(_period) == observation.Hours;

    private bool IsScored(Observation observation) => IsInPeriod(observation) && !_guessed.Overlaps(observation.Hours);

    private List<KnownObservations> KnownAt(DateTimeOffset now, int? backHours) =>
        _measurements
            .Where(measurements => !_leftOut.Contains(measurements.Gauge.Id))
            .Select(measurements => new KnownObservations(measurements.Gauge.Id, measurements.KnownAt(now, backHours)))
            .ToList();

    /// <summary>A gauge that has observations in the period, with what is gathered there during the hindcast.</summary>
    private sealed record ScoredGauge(GaugeVerification Verification, Climatology Climatology)
    {
        /// <summary>The forecasts with a lead of one day, by the end of the hours that they are for.</summary>
        public Dictionary<Hour, Band> DayAhead { get; } = [];
    }
}
