using CsCheck;
using HydroStream.Hydrology.Power;

namespace HydroStream.Tests.Hydrology;

public sealed class PowerTests
{
    private static readonly Turbine Flat = new(TurbineType.Kaplan, 2)
    {
        Measured = [new(0, 0.8), new(1, 0.8)],
        CutInM3s = 0.5,
    };
    private static readonly Plant Simple = new(50, [Flat])
    {
        HeadLossM = 4,
        GeneratorEfficiency = 1,
        ResidualM3s = [0.3],
        ShutdownM3s = 20,
    };

    [Fact]
    public void PartLoad_MatchesCanmet() => Assert.All(Csv.Reference("models/turbine_efficiency.csv"), row =>
        {
            var type = Enum.Parse<TurbineType>(row.Text("type").Replace("-", ""), ignoreCase: true);
            var curve = PartLoad.Curve(
                type,
                row["head_m"],
                row["design_flow_m3s"],
                double.IsNaN(row["jets"]) ? 1 : (int)row["jets"],
                cap: 2
            );
            Assert.Equal(row["eta_formula"], curve(row["flow_fraction"]), 1e-9);
        });

    [Fact]
    public void TinyPelton_StaysBelievable() =>
        Assert.InRange(new Turbine(TurbineType.Pelton, 0.005).EfficiencyCurve(100)(0.66), 0.85, 0.93);

    [Theory]
    [InlineData(0.2, 0, "ResidualFlow")]
    [InlineData(0.7, 0, "CutIn")]
    [InlineData(1.3, 9.81 * 1 * (50 - 1) * 0.8, "Flow")]
    [InlineData(9, 9.81 * 2 * (50 - 4) * 0.8, "Capacity")]
    [InlineData(20, 0, "Flood")]
    public void Power_FollowsTheHandCalculation_AndNamesItsLimit(double riverM3s, double powerKw, string limit)
    {
        var output = new PowerCurve(Simple, _ => 1).At(riverM3s, default);
        Assert.Equal(powerKw, output.PowerKw, 1e-9);
        Assert.Equal(limit, $"{output.Limit}");
    }

    [Fact]
    public void ResidualFlow_ByMonthOrShare_TheLargerHolds()
    {
        var plant = Simple with { ResidualM3s = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], ResidualShare = 0.5 };
        Assert.Equal([5, 3, 0], new[] { 2, 7, 12 }.Select(month => plant.UsableM3s(10, month)));
    }

    [Fact]
    public void Outage_StopsOnlyItsTurbines_AndOnlyItsHours()
    {
        var plant = Simple with
        {
            HeadLossM = 0,
            Turbines = [Flat, Flat],
            Outages = [new(new(new(10), new(20)), [0]), new(new(new(15), new(16)), [1])],
        };
        var curve = new PowerCurve(plant, _ => 1);
        const double OneKw = 9.81 * 2 * 50 * 0.8;

        Assert.Equal(
            [2, 1, 0, 1, 2],
            new[] { 9, 10, 15, 19, 20 }.Select(hour => Math.Round(curve.At(9, new(hour)).PowerKw / OneKw, 9))
        );
        Assert.Equal(Limit.Outage, curve.At(9, new(10)).Limit);
        Assert.Equal(Limit.Flow, curve.At(1.3, new(10)).Limit);
    }

    [Fact]
    public void Dispatch_IsAsGoodAsTryingEverySplit() =>
        Gen.Select(Gen.Enum<TurbineType>(), Gen.Enum<TurbineType>(), Gen.Double[0.3, 4], Gen.Double[0, 1.1])
            .Seeded("0000000000c3")
            .Sample(
                (first, second, designM3s, share) =>
                {
                    var plant = new Plant(60, [new(first, 2), new(second, designM3s)])
                    {
                        HeadLossM = 0,
                        GeneratorEfficiency = 1,
                    };
                    var (flowM3s, curves) = (
                        share * plant.RatedFlowM3s,
                        plant.Turbines.Select(turbine => turbine.EfficiencyCurve(60)).ToArray()
                    );
                    double UnitKw(int i, double m3s) =>
                        m3s < plant.Turbines[i].CutInM3s
                            ? 0
                            : 9.81 * 60 * m3s * curves[i](m3s / plant.Turbines[i].DesignFlowM3s);
                    var bestKw = Enumerable
                        .Range(0, 4001)
                        .Select(step => Math.Min(flowM3s, 2) * step / 4000)
                        .Max(m3s => UnitKw(0, m3s) + UnitKw(1, Math.Min(flowM3s - m3s, designM3s)));

                    Assert.Equal(bestKw, new Dispatch(plant, plant.Turbines).PowerKw(flowM3s), 0.002 * bestKw + 0.01);
                },
                iter: 200
            );

    [Fact]
    public void Candidate_TakesWhatTheResidualFlowLeaves()
    {
        Assert.Equal(1.7, Assert.Single((Simple with { Turbines = [] }).SizedFor(2).Turbines).DesignFlowM3s, 1e-12);
        Assert.Equal(0, new PowerCurve(Simple.SizedFor(0.1), _ => 1).At(5, default).PowerKw);
    }
}
