using HydroStream.Forecasting;
using HydroStream.Forecasting.Availability;
using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage.Documents;

namespace HydroStream.Tests.Hydrology;

public sealed class SkillTests
{
    private static readonly Plant Plant = new(
        50,
        [new(TurbineType.Kaplan, 2) { Measured = [new(0, 0.8), new(1, 0.8)], CutInM3s = 0.5 }]
    )
    {
        HeadLossM = 0,
        GeneratorEfficiency = 1,
        ResidualM3s = [0.3],
        ShutdownM3s = 20,
    };

    [Fact]
    public void Scores_MatchAirGr() => Assert.All(Csv.Reference("models/scores_expected.csv"), expected =>
        {
            double Transform(double flow) => expected.Text("transform") == "sqrt" ? Math.Sqrt(flow) : flow;
            var moments = SkillMoments.Of(
                Csv.Reference("models/scores_series.csv")
                    .Select(row => new ValuePair(Transform(row["sim"]), Transform(row[expected.Text("observed")])))
            );
            Assert.Equal(expected["NSE"], moments.Nse, 1e-9);
            Assert.Equal(expected["KGE"], moments.Kge, 1e-9);
        });

    [Fact]
    public void Scorecard_FollowsTheHandCalculation()
    {
        var card = new Scorecard(lowFlowM3s: 2.5, flow => Math.Min(flow, 4));
        card.Add([3, 1], observedM3s: 2, persistedM3s: 3);
        card.Add([2, 2], observedM3s: 5, persistedM3s: 0);

        // The first CRPS is 1 − (2 + 2) / 8, and the second 3.
        Assert.Equal((1.5, 0.5, 1.75, 0.5), (card.MaeM3s, card.SkillOverPersistence, card.CrpsM3s, card.Coverage));
        Assert.Equal((2 / 6.0, 1, 0, 1), (card.EnergyError, card.Hits, card.Misses, card.FalseAlarms));
    }

    [Fact]
    public void Evolution_FollowsACurvedValley_TheSameWayEachTime()
    {
        static double Rosenbrock(double[] x) =>
            x.Zip(x.Skip(1), (a, b) => 100 * Math.Pow(2 * b - 4 * a * a, 2) + Math.Pow(1 - 2 * a, 2)).Sum();
        double[] Search() =>
            new CmaEs([0.1, 0.9, 0.2, 0.8], 0.25, seed: 3).Minimise(points => [.. points.Select(Rosenbrock)], 300).Best;
        Assert.All(Search(), x => Assert.Equal(0.5, x, 0.02));
        Assert.Equal(Search(), Search());
    }

    [Fact]
    public void Correction_StartsWithoutAJump_Fades_AndTravelsTheRiver()
    {
        var tree = new ReachTree([new(1, 10, 0, []), new(2, 10, 0, []), new(-1, 60, 0, [])]);
        var hours = HourRange.From(new(0), 101);
        var gauge = new GaugeRecord(
            1,
            [new(HourRange.From(new(0), 1), 4)],
            new(hours.Start, [.. Enumerable.Repeat(1f, 101)])
        )
        {
            Decay = new(FastShare: 0, SlowHours: 100),
        };
        var correction = new Assimilation(tree, [gauge], hours);

        Assert.Equal(
            [4, Math.Pow(4, Math.Exp(-0.01)), Math.Pow(4, Math.Exp(-1))],
            correction.Factors(1).Where((_, i) => i is 0 or 1 or 100),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
        Assert.Equal(4, correction.Factors(0)[0], 1e-9);
        Assert.Equal(Math.Pow(4, 0.25 + 0.75 / 2), correction.Factors(2)[0], 1e-9);
    }

    [Theory]
    [InlineData(392.4, 1.3, false)]
    [InlineData(790, 0.3 + 2 * 0.97, true)]
    [InlineData(0, double.NaN, false)]
    [InlineData(50, double.NaN, false)]
    public void Meter_GivesFlowAtPartLoad_ABoundAtFullLoad_AndNothingAtRest(
        double powerKw,
        double flowM3s,
        bool atLeast
    )
    {
        var hour = HourRange.From(new(0), 1);
        var observation = Meter.ToFlow(new(Plant, _ => 1), hour, powerKw);
        Assert.Equal(
            (Math.Round(flowM3s, 5), atLeast),
            (Math.Round(observation?.FlowM3s ?? double.NaN, 5), observation?.IsLowerBound ?? false)
        );
        Assert.Null(Meter.ToFlow(new(Plant with { Outages = [new(hour, [])] }, _ => 1), hour, powerKw));
    }

    [Fact]
    public void PowerAndEnergy_ComeFromWholeTraces()
    {
        // The wettest trace is stopped by the flood; the other two take turns at full and half load.
        var flows = new HourlySeries(new Hour(22), [2.3f, 1.3f, 30, 1.3f, 2.3f, 30], 3);
        var forecast = ForecastIssuer.Issue(
            new(new(BandBasis.Fitted, 3), flows, new(flows.Range), new(flows.Range)),
            new(Plant, _ => 1),
            new LocalCalendar(NodaTime.DateTimeZone.Utc),
            new(new Hour(21), [1.3f])
        );
        var day = Assert.Single(forecast.Summary.Days);

        Assert.Equal(
            [0, 392.4, 784.8],
            [forecast[new(22)].PowerKw.P10, forecast[new(22)].PowerKw.P50, forecast[new(22)].PowerKw.P90],
            (a, b) => Math.Abs(a - b) < 0.01
        );
        Assert.Equal(
            [392.4, 4 * 392.4, 4 * 392.4, 3],
            [day.Kwh.P10, day.Kwh.P50, day.Kwh.P90, day.CoveredHours],
            (a, b) => Math.Abs(a - b) < 0.01
        );
    }

    [Fact]
    public void BareIce_Melts_OnlyWhereAGlacierIsGiven()
    {
        var tree = ReachTree.Single(10, [1000, 1000]).WithGlaciers(0.3);
        var (snow, waterMm) = (
            new Snow([new() { MeltMmPerDegreeHour = 0.2, IceMeltFactor = 2 }], tree.Reaches),
            LaneArray.Zeros(1)
        );
        snow.Step(waterMm, LaneArray.Of(1, _ => 5), summer: 0);
        Assert.Equal(0.3 * 2 * 0.2 * 5, waterMm.Scalars[0], 1e-12);
    }
}
