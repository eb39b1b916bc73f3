using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroStream.Forecasting.Outlook;

/// <summary>One month of a past outlook at a gauge, beside what was then measured.</summary>
/// <param name="Gauge">The gauge's id.</param>
/// <param name="Issued">The local day of issue.</param>
/// <param name="Lead">The month's place in the outlook, from 1.</param>
/// <param name="Years">The number of past years that the outlook ran.</param>
/// <param name="FlowM3s">The outlook.</param>
/// <param name="UsualM3s">The median of the month's measured flow in those years.</param>
/// <param name="MeasuredM3s">The month's measured mean flow.</param>
internal sealed record ScoredMonth(
    string Gauge,
    LocalDate Issued,
    int Lead,
    int Years,
    Band FlowM3s,
    double UsualM3s,
    double MeasuredM3s
)
{
    public LocalDate Month => Issued.PlusMonths(Lead - 1);

    public double ErrorM3s => Math.Abs(FlowM3s.P50 - MeasuredM3s);

    public double UsualErrorM3s => Math.Abs(UsualM3s - MeasuredM3s);

    public bool IsInBand => MeasuredM3s >= FlowM3s.P10 && MeasuredM3s <= FlowM3s.P90;
}

/// <summary>
/// Issues an outlook on the first day of each quarter of a past period, from the weather and readings before that day
/// alone, and without a weather forecast.
/// </summary>
/// <param name="session">The store.</param>
/// <param name="basin">The basin.</param>
/// <param name="set">The parameters.</param>
/// <param name="leftOut">Gauges that are scored but correct nothing.</param>
internal sealed class OutlookHindcast(
    Session session,
    Basin basin,
    ParameterSet? set,
    IReadOnlyCollection<string> leftOut
)
{
    /// <summary>A median of fewer years is too easy to beat.</summary>
    public const int LeastYears = 5;

    private const int MonthsBetweenIssues = 3;

    private readonly BasinWeather _weather = new(session, basin);

    /// <param name="period">Outlooks are issued, and scored, within it.</param>
    /// <param name="progress">Is told when the work begins.</param>
    /// <param name="cancellation">Stops it.</param>
    public List<ScoredMonth> Run(HourRange period, Action<string> progress, CancellationToken cancellation)
    {
        var extent = _weather.Extent(Quantity.Precipitation);
        var record = extent with { End = Hour.Min(extent.End, period.End) };
        var issues = IssuesWithin(period.Intersect(record with { Start = record.Start + LeastYears * Hour.PerYear }));
        if (issues.Count == 0 || !basin.Settings.Gauges.Any(gauge => MayHaveEnoughYears(gauge, record)))
        {
            return [];
        }

        progress($"scoring {issues.Count} outlooks for the season");
        var past = _weather.Past(record);
        var setup = new ModelSetup(basin, new BasinLearning(session, basin).Current(issues[0]), set);
        var guessed = GuessedHours.Of(new LongGaps(_weather, setup.Kind).In(past), record, spinsUp: true, setup.Kind);
        var modelled = RunRecord(setup, past.Forcing, issues);
        var gauges = basin.Settings.GaugesAndMeters.Select(gauge => HistoryOf(gauge, setup, modelled.FlowM3s)).ToList();
        var correcting = gauges.FindAll(gauge => !leftOut.Contains(gauge.Gauge.Station.Id));
        var scored = gauges.FindAll(one => basin.Settings.Gauges.Any(gauge => gauge.Id == one.Gauge.Station.Id));
        var stations = scored.ToDictionary(gauge => gauge.Gauge.Station, PowerCurve? (_) => null);

        IEnumerable<ScoredMonth> Issue(Checkpoint start)
        {
            var plan = new OutlookPlan(basin.Calendar, start.Hour, record, guessed);
            if (plan.YearsBack.Count < LeastYears || plan.StartsFromGuess)
            {
                return [];
            }
            var run = new SeasonRun(basin, setup, plan, correcting, hours => Slice(past.Forcing, hours));
            var traces = run.Run(start.State, forecasts: [], stations, cancellation);
            return scored.SelectMany(gauge => Score(plan, gauge, traces[gauge.Gauge.Station]));
        }
        using var work = WorkProgress.Of("Replaying the outlooks", modelled.Checkpoints.Count);
        var issue = work.Counting((Checkpoint checkpoint) => Issue(checkpoint));
        return [.. modelled.Checkpoints.AsParallel().AsOrdered().WithCancellation(cancellation).SelectMany(issue)];
    }

    private static Forcing Slice(Forcing forcing, HourRange hours) =>
        new(forcing.PrecipitationMm.Slice(hours), forcing.TemperatureC.Slice(hours), forcing.PetMm.Slice(hours));

    private bool MayHaveEnoughYears(GaugeSettings gauge, HourRange record) =>
        session.Readings.Extent(gauge.Id).Intersect(record).Length > LeastYears * Hour.PerYear;

    private List<Hour> IssuesWithin(HourRange hours)
    {
        var issues = new List<Hour>();
        var day = basin.Calendar.TimeOf(hours.Start).Date.With(DateAdjusters.StartOfMonth).With(DateAdjusters.Month(1));
        while (basin.Calendar.Days(day).Start < hours.End)
        {
            issues.Add(basin.Calendar.Days(day).Start);
            day = day.PlusMonths(MonthsBetweenIssues);
        }
        return issues.FindAll(hours.Contains);
    }

    /// <summary>Runs the model through the whole record, and keeps its state at each time of issue.</summary>
    private HistoryRun RunRecord(ModelSetup setup, Forcing forcing, List<Hour> issues)
    {
        var record = forcing.Range;
        var model = setup.CreateModel();
        model.Run(forcing, HourRange.From(record.Start, ModelSetup.SpinUpHours), [], []);
        var states = new List<Checkpoint>();
        var flowM3s = basin.RunToStations(record, (reaches, series) =>
        {
            var reached = record.Start;
            foreach (var issued in issues)
            {
                model.Run(forcing, new HourRange(reached, issued), reaches, series);
                states.Add(new Checkpoint(issued, model.SaveState()));
                reached = issued;
            }
            model.Run(forcing, record with { Start = reached }, reaches, series);
        });
        return new HistoryRun(flowM3s, states, model.SaveState());
    }

    private GaugeHistory HistoryOf(GaugeSettings gauge, ModelSetup setup, HourlySeries[] flowM3s) =>
        GaugeHistory.Read(session, basin, setup, gauge, flowM3s[basin.IndexOf(basin.Station(gauge.Id))]);

    private IEnumerable<ScoredMonth> Score(OutlookPlan plan, GaugeHistory gauge, List<MonthTraces> months)
    {
        foreach (var (month, traces) in months.Index())
        {
            var earlierM3s = plan
                .YearsBack.Select(yearsBack => gauge.Over(plan.MonthIn(month, yearsBack))?.MeasuredM3s)
                .OfType<double>()
                .ToList();
            if (earlierM3s.Count >= LeastYears && gauge.Over(traces.Hours) is { } flows)
            {
                yield return new ScoredMonth(
                    gauge.Gauge.Station.Id,
                    basin.Calendar.TimeOf(plan.Issued).Date,
                    Lead: month + 1,
                    plan.YearsBack.Count,
                    traces.FlowM3s,
                    earlierM3s.Median(),
                    flows.MeasuredM3s
                );
            }
        }
    }
}
