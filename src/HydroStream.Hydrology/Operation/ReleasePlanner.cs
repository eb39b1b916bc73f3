using HydroStream.Hydrology.Power;

namespace HydroStream.Hydrology.Operation;

/// <summary>
/// Plans the releases from a pond that earn the most, by dynamic programming. Going backwards, it tabulates what each
/// level of the pond is worth, with the plant running and standing. Going forwards, it then takes the best release from
/// the exact level, so that the plan keeps every limit although the table is coarse.
/// </summary>
internal sealed class ReleasePlanner(PowerCurve curve, double pondM3, double startCostEur)
{
    private const int LevelSteps = 48;
    private const int FlowSteps = 240;

    /// <summary>The table tries every tenth of the tabulated flows, and the plan itself every second.</summary>
    private const int CoarseStride = 10;
    private const int FineStride = 2;

    /// <summary>Passing on the inflow wins a near tie, so that the plan does not fidget for nothing.</summary>
    private const double SteadyBonus = 1.0005;

    /// <summary>At a price of zero, water is still better used than spilled.</summary>
    private const double LeastEurPerKw = 1e-9;

    /// <summary>The water that is left is valued at the mean price of the plan's last days.</summary>
    private const int ValuationHours = 3 * Hour.PerDay;

    private readonly Dictionary<Dispatch, double[]> _powersKwByTurbines = [];
    private readonly int _levelCount = pondM3 > 0 ? LevelSteps + 1 : 1;
    private readonly double _bestKwPerM3s = pondM3 > 0 ? new TurbineFlow(curve).BestKwPerM3s : 0;

    /// <summary>What a cubic metre is worth after the last of some periods, if it is used at best efficiency.</summary>
    public double WaterValueEurPerM3(IReadOnlyList<PlanPeriod> periods)
    {
        var last = periods.Where(period => periods[^1].Hour - period.Hour < ValuationHours).ToList();
        var eurPerKwh = last.Sum(period => Math.Max(period.EurPerKw, 0)) / last.Sum(period => period.LengthHours);
        return eurPerKwh * _bestKwPerM3s / Hour.Seconds;
    }

    public ReleasePlan Plan(IReadOnlyList<PlanPeriod> periods, PlanStart start)
    {
        var options = periods.Select(OptionsIn).ToList();
        var waterValueEurPerM3 = WaterValueEurPerM3(periods);
        var worth = TabulateWorth(options, waterValueEurPerM3);

        var releases = new List<Release>(periods.Count);
        var state = start with { PondM3 = Math.Clamp(start.PondM3, 0, pondM3) };
        var valueEur = 0.0;
        foreach (var (i, period) in options.Index())
        {
            var release = BestRelease(period, state, worth[i + 1]);
            releases.Add(release);
            valueEur += release.PowerKw * periods[i].EurPerKw - (release.Starts ? startCostEur : 0);
            state = new PlanStart(release.PondM3, IsRunning: release.PowerKw > 0);
        }
        return new ReleasePlan(releases, valueEur + state.PondM3 * waterValueEurPerM3);
    }

    private Options OptionsIn(PlanPeriod period)
    {
        var turbines = curve.InService(period.Hour);
        var isFlood = period.RiverM3s >= curve.Plant.ShutdownM3s;
        var mayRun = period.PriceEurMwh >= 0 && !period.IsBlocked && !isFlood && turbines.RatedM3s > 0;
        if (mayRun && !_powersKwByTurbines.ContainsKey(turbines))
        {
            var flowsM3s = Enumerable.Range(0, FlowSteps + 1).Select(step => turbines.RatedM3s * step / FlowSteps);
            _powersKwByTurbines[turbines] = [.. flowsM3s.Select(flowM3s => PowerKw(turbines, flowM3s))];
        }
        return new Options(
            Seconds: period.LengthHours * Hour.Seconds,
            InflowM3s: curve.UsableM3s(period.RiverM3s, period.Hour),
            EurPerKw: Math.Max(period.EurPerKw, LeastEurPerKw),
            turbines,
            PowersKw: mayRun ? _powersKwByTurbines[turbines] : []
        );
    }

    private double PowerKw(Dispatch turbines, double flowM3s) => Math.Min(turbines.PowerKw(flowM3s), curve.CapacityKw);

    /// <summary>The worth of each level at the start of each period, and at the end of the last.</summary>
    private Worth[] TabulateWorth(List<Options> periods, double waterValueEurPerM3)
    {
        double[] leftEur = [.. Enumerable.Range(0, _levelCount).Select(level => LevelM3(level) * waterValueEurPerM3)];
        var worth = new Worth[periods.Count + 1];
        worth[^1] = new Worth(Running: leftEur, Standing: leftEur);
        for (var i = periods.Count - 1; i >= 0; i--)
        {
            worth[i] = WorthBefore(periods[i], worth[i + 1]);
        }
        return worth;
    }

    private Worth WorthBefore(Options period, Worth after)
    {
        var worth = new Worth(new double[_levelCount], new double[_levelCount]);
        var passingM3s = Math.Min(period.InflowM3s, period.Turbines.RatedM3s);
        var passingKw = period.MayRun ? SteadyBonus * PowerKw(period.Turbines, passingM3s) : 0;
        for (var level = 0; level < _levelCount; level++)
        {
            var waterM3 = LevelM3(level) + period.InflowM3s * period.Seconds;
            var standingEur = Interpolate(after.Standing, waterM3);
            var runningEur = double.NegativeInfinity;
            if (period.MayRun)
            {
                runningEur = Math.Max(
                    BestRunningEur(period, waterM3, after),
                    RunningEur(period, waterM3, passingM3s, passingKw, after)
                );
            }
            worth.Running[level] = Math.Max(standingEur, runningEur);
            worth.Standing[level] = Math.Max(standingEur, runningEur - startCostEur);
        }
        return worth;
    }

    /// <summary>
    /// Tries the coarse flows, the flow that empties the pond, and the one that just keeps it from spilling.
    /// </summary>
    private double BestRunningEur(Options period, double waterM3, Worth after)
    {
        var stepM3s = period.Turbines.RatedM3s / FlowSteps;
        var emptying = (int)Math.Min(waterM3 / period.Seconds / stepM3s, FlowSteps);
        var holding = (int)Math.Clamp((waterM3 - pondM3) / period.Seconds / stepM3s, 0, emptying);

        double WithStep(int step) => RunningEur(period, waterM3, step * stepM3s, period.PowersKw[step], after);

        var bestEur = Math.Max(WithStep(emptying), WithStep(holding));
        for (var step = (holding / CoarseStride + 1) * CoarseStride; step < emptying; step += CoarseStride)
        {
            bestEur = double.MaxNative(bestEur, WithStep(step));
        }
        return bestEur;
    }

    private double RunningEur(Options period, double waterM3, double flowM3s, double powerKw, Worth after) =>
        powerKw > 0
            ? powerKw * period.EurPerKw + Interpolate(after.Running, waterM3 - flowM3s * period.Seconds)
            : double.NegativeInfinity;

    private Release BestRelease(Options period, PlanStart state, Worth after)
    {
        var waterM3 = state.PondM3 + period.InflowM3s * period.Seconds;
        var best = new Release(TurbineM3s: 0, PowerKw: 0, Math.Min(waterM3, pondM3), Starts: false);
        var bestEur = Interpolate(after.Standing, waterM3);
        foreach (var (flowM3s, powerKw, bonus) in Candidates(period, waterM3))
        {
            var eur =
                RunningEur(period, waterM3, flowM3s, bonus * powerKw, after) - (state.IsRunning ? 0 : startCostEur);
            if (eur > bestEur)
            {
                bestEur = eur;
                best = new Release(
                    flowM3s,
                    powerKw,
                    Math.Clamp(waterM3 - flowM3s * period.Seconds, 0, pondM3),
                    !state.IsRunning
                );
            }
        }
        return best;
    }

    private IEnumerable<Candidate> Candidates(Options period, double waterM3)
    {
        if (!period.MayRun)
        {
            yield break;
        }
        var mostM3s = Math.Min(waterM3 / period.Seconds, period.Turbines.RatedM3s);

        Candidate Exact(double flowM3s, double bonus = 1) => new(flowM3s, PowerKw(period.Turbines, flowM3s), bonus);

        yield return Exact(Math.Min(period.InflowM3s, period.Turbines.RatedM3s), SteadyBonus);
        if (pondM3 == 0)
        {
            yield break;
        }
        yield return Exact(mostM3s);
        yield return Exact(Math.Clamp((waterM3 - pondM3) / period.Seconds, 0, mostM3s));
        var stepM3s = period.Turbines.RatedM3s / FlowSteps;
        for (var step = FineStride; step * stepM3s < mostM3s && step < FlowSteps; step += FineStride)
        {
            yield return new Candidate(step * stepM3s, period.PowersKw[step], Bonus: 1);
        }
    }

    private double LevelM3(int level) => pondM3 * level / LevelSteps;

    /// <summary>The worth of any amount of water. What the pond cannot hold spills, and is worth nothing.</summary>
    private double Interpolate(double[] worthEur, double waterM3)
    {
        if (waterM3 >= pondM3 || pondM3 == 0)
        {
            return worthEur[^1];
        }
        var position = double.MaxNative(waterM3, 0) / pondM3 * LevelSteps;
        var below = Math.Min((int)position, LevelSteps - 1);
        return double.Lerp(worthEur[below], worthEur[below + 1], position - below);
    }

    /// <summary>What the plant can do in one period. It has no powers where it must stand still.</summary>
    private sealed record Options(
        double Seconds,
        double InflowM3s,
        double EurPerKw,
        Dispatch Turbines,
        double[] PowersKw
    )
    {
        public bool MayRun => PowersKw.Length > 0;
    }

    /// <summary>What each level of the pond is worth from some time on, by the state of the plant then.</summary>
    private readonly record struct Worth(double[] Running, double[] Standing);

    private readonly record struct Candidate(double FlowM3s, double PowerKw, double Bonus);
}
