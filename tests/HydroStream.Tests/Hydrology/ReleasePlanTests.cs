using CsCheck;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;

namespace HydroStream.Tests.Hydrology;

public sealed class ReleasePlanTests
{
    [Fact]
    public void APond_MovesItsWaterToTheDearestHours()
    {
        // 0.5 m³/s fill the pond of 10,800 m³ in six hours, and full load empties it again in two.
        double[] prices = [10, 10, 10, 10, 10, 10, 200, 200, 10, 10];

        var plan = new ReleasePlanner(Plants.Linear().Curve(), 10_800, startCostEur: 0).Plan(
            Periods(0.5, prices),
            new PlanStart(0, false)
        );

        Assert.Equal(
            [0, 0, 0, 0, 0, 0, 2, 2],
            plan.Releases.Take(8).Select(release => Math.Round(release.TurbineM3s, 3))
        );
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(7, false)]
    public void AShortRun_IsMadeOnlyIfItPaysForItsStart(double startCostEur, bool runs)
    {
        // One hour of 313.92 kW at 20 EUR/MWh earns 6.28 EUR.
        var plan = new ReleasePlanner(Plants.Linear().Curve(), 0, startCostEur).Plan(
            Periods(1, [-5, 20, -5]),
            new PlanStart(0, false)
        );

        Assert.Equal([false, runs, false], plan.Releases.Select(release => release.PowerKw > 0));
    }

    [Fact]
    public void WaterIsKept_WhenThePlanEndsOnCheapHours()
    {
        var plan = new ReleasePlanner(Plants.Linear().Curve(), 50_000, 0).Plan(
            Periods(0.5, [90, 90, 5, 5]),
            new PlanStart(20_000, true)
        );

        // Two hours of full load take 14,400 m³, and four hours bring 7,200 m³.
        Assert.Equal(12_800, plan.Releases[^1].PondM3, tolerance: 1);
    }

    [Fact]
    public void AtEvenPrices_APondRunsAFlowUnderCutInAtGoodEfficiency()
    {
        var curve = new Plant(40, [new Turbine(TurbineType.Francis, 2)]).Curve();

        var plan = new ReleasePlanner(curve, 20_000, 1).Plan(
            Periods(0.15, [.. Enumerable.Repeat(100.0, 240)]),
            new PlanStart(0, false)
        );

        var running = plan.Releases.Where(release => release.PowerKw > 0).ToList();
        Assert.True(running.Sum(release => release.TurbineM3s) * 3600 >= 0.15 * 240 * 3600 - 20_000);
        Assert.All(running, release => Assert.InRange(release.TurbineM3s, 1.2, 2));
    }

    [Fact]
    public void NoPlan_BreaksALimit() =>
        Gen.Int.Seeded("0000pondPlan").Sample(seed => AssertWithinLimits(new Random(seed)), iter: 150, threads: 1);

    private static void AssertWithinLimits(Random random)
    {
        var units = Enumerable
            .Range(0, random.Next(1, 4))
            .Select(_ => new Turbine((TurbineType)random.Next(6), 0.3 + 2 * random.NextDouble()))
            .ToList();
        var plant = new Plant(30 + 50 * random.NextDouble(), units)
        {
            ResidualM3s = [0.3 * random.NextDouble()],
            ResidualShare = random.Next(2) * 0.2,
            ShutdownM3s = 5,
            MaxPowerKw = random.Next(2) == 0 ? null : 400,
            Outages = [new Outage(HourRange.From(new Hour(random.Next(40)), 8), random.Next(2) == 0 ? [] : [0])],
        };
        var curve = plant.Curve();
        var pondM3 = random.Next(4) * 30_000 * random.NextDouble();
        var periods = Enumerable
            .Range(0, 48)
            .Select(hour => new PlanPeriod(
                new Hour(hour),
                random.Next(2) == 0 ? 1 : 0.25,
                6 * Math.Pow(random.NextDouble(), 3),
                120 * random.NextDouble() - 20
            ))
            .ToList();
        var storedM3 = pondM3 * random.NextDouble();

        var plan = new ReleasePlanner(curve, pondM3, 10 * random.NextDouble()).Plan(
            periods,
            new PlanStart(storedM3, false)
        );

        foreach (var (period, release) in periods.Zip(plan.Releases))
        {
            var outage = plant.Outages[0];
            var inService =
                !outage.Hours.Contains(period.Hour) ? units
                : outage.Turbines.Count == 0 ? []
                : units[1..];
            var usableM3s = Math.Max(
                period.RiverM3s - Math.Max(plant.ResidualM3s[0], plant.ResidualShare * period.RiverM3s),
                0
            );
            var leftM3 = storedM3 + (usableM3s - release.TurbineM3s) * period.LengthHours * 3600;
            Assert.True(leftM3 >= -1e-6, "The plan uses water that it does not have.");
            Assert.Equal(Math.Min(leftM3, pondM3), release.PondM3, tolerance: 1e-6);
            Assert.InRange(release.TurbineM3s, 0, inService.Sum(unit => unit.DesignFlowM3s) + 1e-9);
            Assert.InRange(
                release.PowerKw,
                0,
                Math.Min(plant.MaxPowerKw ?? 1e9, 9.81 * plant.GrossHeadM * release.TurbineM3s)
            );
            if (release.PowerKw > 0)
            {
                Assert.True(release.TurbineM3s >= inService.Min(unit => unit.CutInM3s) - 1e-9, "It runs under cut-in.");
                Assert.True(
                    period is { PriceEurMwh: >= 0, RiverM3s: < 5 },
                    "It runs at a negative price, or in a flood."
                );
            }
            storedM3 = release.PondM3;
        }
    }

    private static List<PlanPeriod> Periods(double riverM3s, double[] pricesEurMwh) =>
        [.. pricesEurMwh.Select((price, hour) => new PlanPeriod(new Hour(hour), LengthHours: 1, riverM3s, price))];
}
