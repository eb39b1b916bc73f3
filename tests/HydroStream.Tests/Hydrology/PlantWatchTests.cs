using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Hydrology;

public sealed class PlantWatchTests
{
    [Theory]
    [InlineData(0, 1, "Stop")]
    [InlineData(150, 1, "Cap")]
    [InlineData(313.92, 2, "LostUnit")]
    public void AStepToAFlatPower_IsTheFaultOfThePlant_UntilItComesBack(double heldKw, int units, string expected)
    {
        var record = Judge(200, hour => hour is >= 50 and < 150 ? heldKw : RecedingKw(hour), units);

        Assert.Equal(Enumerable.Range(50, 100), HeldHours(record));
        Assert.All(record.Readings.Where(step => step.IsHeld), step => Assert.Equal(expected, $"{step.Shortfall}"));
        Assert.DoesNotContain(record.Flows(), flow => flow.Hours.Start.Index is >= 50 and < 150 && !flow.IsLowerBound);
    }

    [Fact]
    public void ATrueRecession_IsFollowedDownToAStandstill()
    {
        // The river loses a tenth in each hour, and falls under the cut-in flow of 0.2 m³/s in its 22nd.
        var record = Judge(40, hour => Twin.PowerKw(1.9 * Math.Pow(0.9, hour)));

        Assert.Empty(HeldHours(record));
        Assert.Equal(1.9 * Math.Pow(0.9, 20), record.Flows()[20].FlowM3s, tolerance: 1e-4);
        Assert.Equal(Shortfall.Standstill, record.Readings[^1].Shortfall);
    }

    [Fact]
    public void ARiverThatRecedesUnderACap_IsFollowedAgain()
    {
        // The river loses 1 % an hour, so it gives the cap's 300 kW until hour 68.
        var record = Judge(120, hour => Math.Min(Twin.PowerKw(1.9 * Math.Exp(-0.01 * hour)), hour < 10 ? 620 : 300));

        Assert.Equal(10, HeldHours(record)[0]);
        Assert.InRange(HeldHours(record)[^1], 68, 76);
    }

    [Fact]
    public void ACapThatTheRiverRisesInto_ShowsAsAFlatTop()
    {
        // The river gains 3 % an hour, and gives 400 kW from hour 32.
        var record = Judge(60, hour => Math.Min(Twin.PowerKw(0.5 * Math.Exp(0.03 * hour)), 400));

        Assert.Equal(Enumerable.Range(32, 28), HeldHours(record));
    }

    [Fact]
    public void DailyValuesRepeatedOverTheirHours_AreNoFaults()
    {
        double[] dailyM3s = [1.0, 0.9, 1.5, 1.3, 1.9, 1.2, 0.8, 0.7];

        Assert.Empty(HeldHours(Judge(24 * dailyM3s.Length, hour => Twin.PowerKw(dailyM3s[hour / 24]))));
    }

    [Fact]
    public void AGaugeAtThePlant_ShowsAShortfallThatWasAlwaysThere()
    {
        var gauged = Enumerable
            .Range(0, 20)
            .Select(hour => new Observation(HourRange.From(new Hour(hour), 1), 1.9))
            .ToList();

        Assert.Empty(HeldHours(Judge(20, hour => RecedingKw(hour) / 2)));
        Assert.Equal(20, HeldHours(Judge(20, hour => RecedingKw(hour) / 2, gaugedM3s: gauged)).Count);
    }

    [Fact]
    public void AHeldPlant_NeverLowersTheCorrection_ButMayRaiseIt()
    {
        var modelM3s = new HourlySeries(new Hour(0), [2, 2, 2]);
        var believed = new Observation(HourRange.From(new Hour(0), 1), 1);
        var low = new Observation(HourRange.From(new Hour(1), 1), 0.5, IsLowerBound: true) { IsOfHeldPlant = true };
        var high = low with { Hours = HourRange.From(new Hour(2), 1), FlowM3s = 1.5 };

        var kept = HeldBounds.KeepTelling([believed, low, high], modelM3s, new ErrorDecay());

        Assert.Equal([1, 1.5], kept.Select(flow => flow.FlowM3s));
    }

    [Theory]
    [InlineData(1.5, 0)]
    [InlineData(0.4, 0.1)]
    public void InCalibration_AHeldReadingIsALowerBound(double modelM3s, double expectedCost)
    {
        // The reading is a quarter of full load. 0.4 m³/s gives a fifth, which is 0.05 less, over a usual load of 0.5.
        MeteredPower held = new(HourRange.From(new Hour(0), 1), 0.5 * Plants.KwPerM3s) { IsLowerBound = true };
        var objective = MeterTarget.Of(0, Plants.Linear(), _ => 1, [held]).CreateObjective(setCount: 1);

        objective.Add(new Hour(0), [modelM3s]);

        Assert.Equal(expectedCost, objective.Cost(0), tolerance: 1e-3);
    }

    [Fact]
    public void APlantThatRunsInBursts_HasTheInflowOfItsWaterBalance()
    {
        // Six hours a day at 2 m³/s are an inflow of 0.5 m³/s.
        var record = WithPond(24 * 6, hour => hour % 24 is >= 8 and < 14 ? 2 * Plants.KwPerM3s : 0, new Pond(40_000));

        Assert.Equal(5, record.Flows().Count);
        Assert.All(record.Flows(), flow =>
            Assert.Equal((0.5, false), (Math.Round(flow.FlowM3s, 3), flow.IsLowerBound))
        );
        Assert.Empty(HeldHours(record));
    }

    [Fact]
    public void AMeasuredLevel_CountsWhatThePondGains()
    {
        // The turbine takes 1 m³/s while the pond gains 720 m³ an hour, which is 0.2 m³/s.
        var pond = new Pond(40_000) { StoredM3At = hour => 720 * hour.Index };

        var flows = WithPond(24, _ => Plants.KwPerM3s, pond).Flows();

        Assert.NotEmpty(flows);
        Assert.All(flows, flow => Assert.Equal(1.2, flow.FlowM3s, tolerance: 1e-3));
    }

    [Fact]
    public void APlantWithAPond_IsStoppedOnlyOnceThePondMustBeFull()
    {
        // Its last burst ends at hour 86. At 0.5 m³/s the pond fills in 22 hours, and later if the river has fallen.
        var record = WithPond(
            24 * 8,
            hour => hour < 96 && hour % 24 is >= 8 and < 14 ? 2 * Plants.KwPerM3s : 0,
            new Pond(40_000)
        );

        Assert.InRange(HeldHours(record)[0], 86 + 22, 86 + 3 * 22);
        Assert.Equal(24 * 8 - 1, HeldHours(record)[^1]);
    }

    private static double RecedingKw(int hour) => Twin.PowerKw(1.9 * Math.Exp(-0.001 * hour));

    private static List<int> HeldHours(PlantRecord record) =>
        [.. record.Readings.Where(step => step.IsHeld).Select(step => step.Hours.Start.Index)];

    private static List<MeteredPower> Hourly(int count, Func<int, double> powerKw) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(hour => new MeteredPower(HourRange.From(new Hour(hour), 1), powerKw(hour))),
        ];

    private static PlantRecord Judge(
        int count,
        Func<int, double> powerKw,
        int units = 1,
        List<Observation>? gaugedM3s = null
    )
    {
        var curve = Plants.Linear(units).Curve();
        return PlantRecord.OfRunOfRiver(
            curve,
            [.. Hourly(count, powerKw).Select(power => MeterStep.OfRunOfRiver(curve, power))],
            gaugedM3s ?? []
        );
    }

    private static PlantRecord WithPond(int count, Func<int, double> powerKw, Pond pond) =>
        PlantRecord.WithPond(Plants.Linear().Curve(), Hourly(count, powerKw), pond, hour => hour.Index / 24);
}
