using Google.OrTools.LinearSolver;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;

namespace HydroStream.Tests.EndToEnd;

/// <summary>The Sitter's real flow of 2019 and that year's Swiss prices, both known in advance.</summary>
public sealed class ScheduleValidationTests
{
    private const double RatedM3s = 3.5;
    private const double ResidualM3s = 0.3;
    private const double StartCostEur = 5;
    private const int HorizonHours = 240;

    private static readonly PowerCurve Curve = new Plant(25, [new Turbine(TurbineType.Francis, RatedM3s)])
    {
        ResidualM3s = [ResidualM3s],
    }.Curve();

    [Theory]
    [InlineData(6)]
    [InlineData(24)]
    public void AYearOfDailyPlans_EarnsWithinOnePercentOfTheSolversBound(int pondHours)
    {
        var year = Year();
        var pondM3 = pondHours * RatedM3s * 3600;

        var planned = DailyPlans(year, pondM3);

        var boundEur = UpperBoundEur(
            year,
            pondM3,
            new PlanStart(pondM3 / 2, IsRunning: true),
            endM3: 0,
            wholeHours: false
        );
        AssertNear(boundEur, year, planned, pondM3);
    }

    /// <summary>
    /// A small pond gains from running for parts of hours, which the linear bound allows and a plan does not. So whole
    /// hours are enforced here. That is slow, and is solved four days at a time, between the plan's own levels.
    /// </summary>
    [Fact(Explicit = true)]
    public void WithASmallPond_ThePlansEarnWithinOnePercentOfTheIntegerOptimum()
    {
        const int PieceHours = 96;
        const double PondM3 = 2 * RatedM3s * 3600;
        var year = Year();

        var planned = DailyPlans(year, PondM3);

        var boundEur = 0.0;
        for (var first = 0; first < year.Count; first += PieceHours)
        {
            var end = Math.Min(first + PieceHours, year.Count);
            var start =
                first == 0
                    ? new PlanStart(PondM3 / 2, true)
                    : new PlanStart(planned[first - 1].PondM3, planned[first - 1].PowerKw > 0);
            boundEur += UpperBoundEur(year[first..end], PondM3, start, planned[end - 1].PondM3, wholeHours: true);
        }
        AssertNear(boundEur, year, planned, PondM3);
    }

    private static List<PlanPeriod> Year() => SwissPrices.With(SitterRecord.InSteps(SitterRecord.Years(2019, 2019)));

    private static double EarnedEur(List<PlanPeriod> year, List<Release> releases) =>
        year.Zip(releases, (hour, release) => release.PowerKw * hour.EurPerKw - (release.Starts ? StartCostEur : 0))
            .Sum();

    private static void AssertNear(double boundEur, List<PlanPeriod> year, List<Release> planned, double pondM3)
    {
        var riverEur = year.Sum(hour => Curve.At(hour.RiverM3s, hour.Hour).PowerKw * hour.EurPerKw);
        var evenEur = EarnedEur(year, DailyPlans(year.ConvertAll(hour => hour with { PriceEurMwh = 40 }), pondM3));
        var plannedEur = EarnedEur(year, planned);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{pondM3} m³: river {riverEur:0}, without prices {evenEur:0}, plan {plannedEur:0}, bound {boundEur:0} EUR"
        );
        Assert.InRange(plannedEur / boundEur, 0.99, 1);
    }

    /// <summary>Each day, the coming ten are planned and the first of them is carried out.</summary>
    private static List<Release> DailyPlans(List<PlanPeriod> year, double pondM3)
    {
        var planner = new ReleasePlanner(Curve, pondM3, StartCostEur);
        var state = new PlanStart(pondM3 / 2, IsRunning: true);
        var releases = new List<Release>();
        for (var first = 0; first < year.Count; first += 24)
        {
            releases.AddRange(
                planner.Plan(year[first..Math.Min(first + HorizonHours, year.Count)], state).Releases.Take(24)
            );
            state = new PlanStart(releases[^1].PondM3, releases[^1].PowerKw > 0);
        }
        return releases;
    }

    /// <summary>
    /// A linear programme in which each hour may be shared among the turbine's flows and a standstill.
    /// No real plan can beat it, so a plan that is near it is nearer still to the true optimum.
    /// </summary>
    private static double UpperBoundEur(
        List<PlanPeriod> hours,
        double pondM3,
        PlanStart start,
        double endM3,
        bool wholeHours
    )
    {
        using var solver = Solver.CreateSolver(wholeHours ? "SCIP" : "CLP");
        var objective = solver.Objective();
        double[] flowsM3s = [.. Enumerable.Range(4, 17).Select(twentieth => RatedM3s * twentieth / 20)];
        var pondHoursM3s = pondM3 / 3600;
        var stored = solver.MakeNumVar(start.PondM3 / 3600, start.PondM3 / 3600, "");
        var running = solver.MakeNumVar(0, start.IsRunning ? 1 : 0, "");
        foreach (var hour in hours)
        {
            var nextStored = solver.MakeNumVar(0, pondHoursM3s, "");
            var nextRunning = solver.MakeVar(0, hour.PriceEurMwh < 0 ? 0 : 1, integer: wholeHours, "");
            var starts = solver.MakeNumVar(0, 1, "");
            solver.Add(starts >= nextRunning - running);
            objective.SetCoefficient(starts, -StartCostEur);

            var water = solver.MakeConstraint(double.NegativeInfinity, Math.Max(hour.RiverM3s - ResidualM3s, 0));
            water.SetCoefficient(nextStored, 1);
            water.SetCoefficient(stored, -1);
            var time = solver.MakeConstraint(0, 0);
            time.SetCoefficient(nextRunning, -1);
            foreach (var flowM3s in flowsM3s)
            {
                var share = solver.MakeNumVar(0, 1, "");
                water.SetCoefficient(share, flowM3s);
                time.SetCoefficient(share, 1);
                objective.SetCoefficient(
                    share,
                    Curve.At(flowM3s + ResidualM3s, hour.Hour).PowerKw * hour.PriceEurMwh / 1000
                );
            }
            stored = nextStored;
            running = nextRunning;
        }
        stored.SetLb(endM3 / 3600 * (1 - 1e-9));
        objective.SetMaximization();
        using var settings = new MPSolverParameters();
        settings.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0.003);
        if (wholeHours)
        {
            // A search that is cut short still gives a true bound, only a less tight one.
            solver.SetSolverSpecificParametersAsString("limits/nodes = 1\nlimits/time = 3");
        }
        var status = solver.Solve(settings);
        Assert.True(
            status == Solver.ResultStatus.OPTIMAL || (wholeHours && status == Solver.ResultStatus.FEASIBLE),
            $"{status}"
        );
        return wholeHours ? objective.BestBound() : objective.Value();
    }
}
