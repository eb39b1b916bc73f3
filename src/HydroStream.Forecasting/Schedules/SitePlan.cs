using HydroStream.Configuration;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Production;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Skill;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Schedules;

/// <summary>One quarter hour of a plant's plan.</summary>
/// <param name="Start">Its start.</param>
/// <param name="PowerKw">The planned power; NaN where nothing is known.</param>
/// <param name="AvailableKw">The power of running with the river.</param>
/// <param name="Price">Null without prices.</param>
/// <param name="PondM3">The water in the pond at its end; NaN without a pond, and in the past.</param>
internal readonly record struct PlannedQuarter(
    DateTimeOffset Start,
    double PowerKw,
    double AvailableKw,
    Price? Price,
    double PondM3
);

/// <summary>A plant's best use of its water through its forecast.</summary>
internal sealed class SitePlan
{
    private const int QuartersPerHour = 4;

    /// <summary>Without prices every hour is paid alike, so that the plan makes the most energy.</summary>
    private const double EvenPriceEurMwh = 100;

    /// <summary>
    /// Without prices or a start cost, a start counts as this many hours of full load, so that it is not free.
    /// </summary>
    private const double EvenStartHours = 0.02;

    /// <summary>A stop changes the plan for about this long before and after it.</summary>
    private const int ReplannedHours = 2 * Hour.PerDay;

    private static readonly TimeSpan OldestLevel = TimeSpan.FromHours(6);

    private readonly StationView _view;
    private readonly SiteSettings _site;
    private readonly IssuedForecast _forecast;
    private readonly Quantile _quantile;
    private readonly PriceCurve? _prices;

    public SitePlan(StationView view, SiteSettings site, IssuedForecast forecast, Quantile quantile)
    {
        _view = view;
        _site = site;
        _forecast = forecast;
        _quantile = quantile;
        var priced = forecast.Range.Widen(LocalCalendar.LongestDayHours);
        var prices = view.Read(session => PriceCurve.Of(session, view.Basin, site, priced));
        _prices = prices?.ExpectedAt(forecast.Range.Start.Start) is null ? null : prices;
        if (prices is not null && _prices is null)
        {
            Warnings.Add(
                $"{site.Id}: no prices have been read, so the schedule is made without them. `hydrostream "
                    + "check` says why."
            );
        }
    }

    public List<string> Warnings { get; } = [];

    public bool HasPrices => _prices is not null;

    private bool FollowsRiver => (_site.PondM3 == 0 && !HasPrices) || Curve.Plant.Turbines.Count == 0;

    private PowerCurve Curve => _view.Curve ?? throw new InvalidOperationException($"{_site.Id} has no plant.");

    private ReleasePlanner Planner =>
        field ??= new ReleasePlanner(
            Curve,
            _site.PondM3,
            HasPrices || _site.StartCostEur > 0
                ? _site.StartCostEur
                : EvenStartHours * Curve.CapacityKw * EvenPriceEurMwh / UnitFactors.KwPerMw
        );

    private Solution Solved => field ??= Solve();

    /// <summary>The quarter hours from one time to another. Those that are over have the power of their flow.</summary>
    public List<PlannedQuarter> Quarters(DateTimeOffset start, DateTimeOffset end)
    {
        var hours = HourRange.Covering(start, end);
        var pastKw = _view.History(hours).ToDictionary(hour => hour.Time, hour => hour.Output?.PowerKw ?? double.NaN);
        var pastPrices =
            hours.Start < _forecast.Range.Start
                ? _view.Read(session => PriceCurve.Of(session, _view.Basin, _site, hours))
                : null;

        PlannedQuarter QuarterAt(DateTimeOffset time)
        {
            var hour = Hour.Containing(time);
            if (_forecast.Range.Contains(hour))
            {
                return Planned(time, hour);
            }
            var powerKw = pastKw.GetValueOrDefault(hour, double.NaN);
            return new PlannedQuarter(time, powerKw, powerKw, pastPrices?.ExpectedAt(time), PondM3: double.NaN);
        }

        var count = (int)((end - start) / PriceCurve.QuarterHour);
        return [.. Enumerable.Range(0, count).Select(i => QuarterAt(start + i * PriceCurve.QuarterHour))];
    }

    /// <summary>What a stop would cost, once the pond has made up what it can.</summary>
    public double CostOfStopEur(HourRange stop)
    {
        var (periods, plan, start, _) = Solved;
        var around = stop.Widen(ReplannedHours);
        var first = periods.FindIndex(period => around.Contains(period.Hour));
        var nearby = periods.FindAll(period => around.Contains(period.Hour));
        var before =
            first == 0 ? start : new PlanStart(plan.Releases[first - 1].PondM3, plan.Releases[first - 1].PowerKw > 0);
        var stopped = nearby.ConvertAll(period => period with { IsBlocked = stop.Contains(period.Hour) });
        return Math.Max(Planner.Plan(nearby, before).ValueEur - Planner.Plan(stopped, before).ValueEur, 0);
    }

    private PlannedQuarter Planned(DateTimeOffset time, Hour hour)
    {
        var availableKw = Pick(_forecast[hour].PowerKw);
        var price = _prices?.ExpectedAt(time);
        if (FollowsRiver)
        {
            return new PlannedQuarter(time, availableKw, availableKw, price, PondM3: double.NaN);
        }
        var (periods, plan, start, firstPeriods) = Solved;
        var first = firstPeriods[hour];
        var elapsedHours = (time - hour.Start).TotalHours;
        var index = first + (int)(elapsedHours / periods[first].LengthHours);
        var release = plan.Releases[index];
        if (_site.PondM3 == 0)
        {
            return new PlannedQuarter(
                time,
                release.PowerKw > 0 ? availableKw : 0,
                availableKw,
                price,
                PondM3: double.NaN
            );
        }
        var doneShare = periods[index].LengthHours < 1 ? 1 : elapsedHours + 1.0 / QuartersPerHour;
        var beforeM3 = index == 0 ? start.PondM3 : plan.Releases[index - 1].PondM3;
        var gainM3 =
            (Curve.UsableM3s(periods[index].RiverM3s, hour) - release.TurbineM3s)
            * periods[index].LengthHours
            * Hour.Seconds;
        return new PlannedQuarter(
            time,
            release.PowerKw,
            availableKw,
            price,
            Math.Clamp(beforeM3 + doneShare * gainM3, 0, _site.PondM3)
        );
    }

    private Solution Solve()
    {
        var periods = new List<PlanPeriod>();
        var firstPeriods = new Dictionary<Hour, int>();
        foreach (var hour in _forecast.Hours)
        {
            firstPeriods[hour.Time] = periods.Count;
            periods.AddRange(PeriodsOf(hour));
        }
        var isRunning = _view.State.Summary?.Status?.State is not (PlantState.Stopped or PlantState.Idle);
        var start = new PlanStart(StartingPondM3(), isRunning);
        return new Solution(periods, Planner.Plan(periods, start), start, firstPeriods);
    }

    /// <summary>An hour is planned in quarters only where they have different prices.</summary>
    private IEnumerable<PlanPeriod> PeriodsOf(ForecastHour hour)
    {
        var pricesEurMwh = Enumerable
            .Range(0, QuartersPerHour)
            .Select(quarter =>
                _prices?.ExpectedAt(hour.Time.Start + quarter * PriceCurve.QuarterHour)?.EurMwh ?? EvenPriceEurMwh
            )
            .ToList();
        var distinct = pricesEurMwh.Distinct().Count() == 1 ? pricesEurMwh[..1] : pricesEurMwh;
        return distinct.Select(eurMwh => new PlanPeriod(hour.Time, 1.0 / distinct.Count, Pick(hour.FlowM3s), eurMwh));
    }

    private double StartingPondM3()
    {
        if (_site.PondM3 == 0)
        {
            return 0;
        }
        var now = _forecast.Range.Start;
        var levels = _view.Read(session => new PondLevels(session, _site, HourRange.From(now, hours: 1)));
        var level =
            levels.LastBy(now.Start) is { } before && now.Start - before.Start <= TimeSpan.FromHours(1)
                ? before
                : levels.LastBy((now + 1).Start.AddTicks(-1));
        if (level is { } measured && now.Start - measured.Start <= OldestLevel)
        {
            return measured.Value;
        }
        var reason = _site.PondLevel is null
            ? "has no `pond_level`"
            : $"has no level from the last {OldestLevel.TotalHours} hours";
        Warnings.Add($"{_site.Id}: the pond {reason}, so the plan starts with it half full.");
        return _site.PondM3 / 2;
    }

    private double Pick(Band band) =>
        _quantile switch
        {
            Quantile.P10 => band.P10,
            Quantile.P90 => band.P90,
            _ => band.P50,
        };

    private sealed record Solution(
        List<PlanPeriod> Periods,
        ReleasePlan Plan,
        PlanStart Start,
        Dictionary<Hour, int> FirstPeriods
    );
}
