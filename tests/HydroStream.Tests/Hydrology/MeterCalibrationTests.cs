using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Tests.Hydrology;

public sealed class MeterCalibrationTests
{
    private const double KwPerM3s = 9.81 * 40 * 0.8;

    private static readonly HourRange Month = HourRange.From(Service.At("2021-06-01T00:00Z"), 720);

    /// <summary>Its power is in proportion to flow from 0.2 to 2 m³/s.</summary>
    private static readonly Plant Plant = new(
        GrossHeadM: 40,
        [new Turbine(TurbineType.Francis, DesignFlowM3s: 2) { Measured = [new(0.1, 0.8), new(1, 0.8)] }]
    )
    {
        HeadLossM = 0,
        GeneratorEfficiency = 1,
    };

    /// <summary>Twenty days of 0.5 m³/s and ten of 5: the mean is 2, and the plant takes a mean of 1.</summary>
    private static HourlySeries SpateM3s(float scale) =>
        new(Month.Start, [.. Enumerable.Range(0, Month.Length).Select(hour => scale * (hour < 480 ? 0.5f : 5))]);

    [Fact]
    public void ABill_IsComparedWithTheMeanOfHourlyPower()
    {
        Assert.Equal(0, Misfit(1 * KwPerM3s, SpateM3s(1)), 1e-3);

        // At twice the flow the plant takes 4/3 m³/s. The error of 1/3 is a third of half its rated flow.
        Assert.Equal(1.0 / 3, Misfit(1 * KwPerM3s, SpateM3s(2)), 1e-3);
    }

    [Fact]
    public void AStandstill_CountsAgainstALittleWater_ButNotFurtherAgainstMuch()
    {
        double MisfitAt(float flowM3s) => Misfit(0, new(Month.Start, [.. Enumerable.Repeat(flowM3s, Month.Length)]));

        Assert.Equal(
            [0, 0.4, 0.6, 0.6],
            new[] { 0.1f, 0.4f, 1, 2 }.Select(flowM3s => Math.Round(MisfitAt(flowM3s), 3))
        );
    }

    [Fact]
    public void ABill_CorrectsToTheMeanFlow_NotToTheSteadyFlowOfItsPower()
    {
        var curve = new PowerCurve(Plant, _ => 1);
        var steady = Meter.ToFlow(curve, Month, 1 * KwPerM3s)!.Value;

        Assert.Equal(1, steady.FlowM3s, 1e-4);
        Assert.Equal(2, Meter.AllowForVariation(curve, steady, SpateM3s(0.7f)).FlowM3s, 1e-4);
    }

    [Fact]
    public void LoadTable_AgreesWithThePowerCurve()
    {
        var plant = new Plant(60, [new(TurbineType.Francis, 2), new(TurbineType.Pelton, 0.5)])
        {
            ResidualM3s = [.. Enumerable.Range(1, 12).Select(month => 0.05 * month)],
            ResidualShare = 0.2,
            ShutdownM3s = 5,
            MaxPowerKw = 1100,
        };
        var curve = new PowerCurve(plant, _ => 6);
        var table = new LoadTable(plant, _ => 6, Month);

        Assert.All(Enumerable.Range(0, 60).Select(step => 0.013 + 0.1 * step), flowM3s =>
            Assert.Equal(curve.At(flowM3s, Month.Start).PowerKw, table.At(flowM3s, Month.Start) * table.CapacityKw, 1.0)
        );
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(90, false)]
    public void Snow_IsFittedOnlyIfTheRecordCanHaveSeenIt(int daysSinceFrost, bool seesSnow)
    {
        var hours = Month with { Start = Month.Start - Hour.PerYear };
        var thaw = Month.Start - daysSinceFrost * Hour.PerDay;
        var temperatureC = new HourlySeries(hours.Start, [.. hours.EachHour().Select(hour => hour < thaw ? -5f : 15)]);
        var forcing = new Forcing(new(hours), temperatureC, new(hours));
        var problem = new CalibrationProblem(ReachTree.Single(50, []), new(default, 0), forcing, 0, [Bill(100)]);

        Assert.Equal(seesSnow, problem.SeesSnow);
    }

    [Fact]
    public void ThePull_GrowsAsTheRecordShrinks_AlsoBelowAYear()
    {
        double Penalty(int days)
        {
            var readings = Enumerable
                .Range(0, days)
                .Select(day => new MeteredPower(HourRange.From(Month.Start + 24 * day, 24), 100));
            var pull = new PriorPull([MeterTarget.Of(0, Plant, _ => 1, readings)], modelledRainShare: 0);
            return pull.Cost(0.2, squaredDistance: 0.1, meanFlowRatio: 1) - pull.Cost(0.2, 0, 1);
        }

        Assert.True(Penalty(90) > Penalty(365) && Penalty(365) > Penalty(1095) && Penalty(1095) > 0);
    }

    private static MeterTarget Bill(double powerKw) => MeterTarget.Of(0, Plant, _ => 1, [new(Month, powerKw)]);

    private static double Misfit(double meteredKw, HourlySeries modelM3s)
    {
        var objective = Bill(meteredKw).CreateObjective(setCount: 1);
        foreach (var hour in Month.EachHour())
        {
            objective.Add(hour, [modelM3s[hour]]);
        }
        return objective.Cost(0);
    }
}
