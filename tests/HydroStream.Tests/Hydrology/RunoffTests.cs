using System.Runtime.Intrinsics;
using CsCheck;
using HydroStream.Hydrology.Routing;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Tests.Hydrology;

public sealed class RunoffTests
{
    private static readonly Climate Alps = new(new(46, 9), 600);

    private static readonly ReachTree Tree = new([
        new(2, 10, 9000, [900, 1100, 1300, 1600, 2200]),
        new(2, 25, 300, [800, 900, 950, 1000, 1400]),
        new(-1, 5, 0, [500, 550, 600, 700, 800]),
    ]);

    [Theory]
    [InlineData("gr4h_a.csv", 350, -0.6, 90, 5.3, 105, 45)]
    [InlineData("gr4h_b.csv", 120, 0.15, 25, 0.7, 96, 5)]
    [InlineData("gr4h_c.csv", 200, -12, 6, 30, 20, 5.7)]
    public void Gr4h_MatchesAirGr_WhateverRunsInTheOtherLanes(
        string file,
        double x1,
        double x2,
        double x3,
        double x4,
        double soilMm,
        double routingMm
    )
    {
        const int Column = 9;
        var columns = Enumerable
            .Range(0, 11)
            .Select(i => new ModelParameters { TimeBaseHours = 1 + 7 * i, SoilCapacityMm = 2 + i })
            .ToArray();
        columns[Column] = new()
        {
            SoilCapacityMm = x1,
            ExchangeMmPerHour = x2,
            RoutingCapacityMm = x3,
            TimeBaseHours = x4,
        };
        var model = new Gr4h(columns);
        (model.SoilMm.Scalars[Column], model.RoutingMm.Scalars[Column]) = (soilMm, routingMm);
        var runoffMm = new LaneArray(2);

        foreach (var row in Csv.Reference($"models/{file}"))
        {
            var lostBeforeMm = model.LostMm.Scalars[Column];
            model.Step(LaneArray.Of(11, _ => row["P"]), LaneArray.Of(11, _ => row["E"]), runoffMm);
            Assert.Equal(row["Q"], runoffMm.Scalars[Column], 1e-6);
            Assert.Equal(row["S"], model.SoilMm.Scalars[Column], 1e-5);
            Assert.Equal(row["R"], model.RoutingMm.Scalars[Column], 1e-5);
            Assert.Equal(row["AE"] - row["Exch"], model.LostMm.Scalars[Column] - lostBeforeMm, 1e-5);
        }
    }

    [Fact]
    public void Gr4h_CloudburstOnThinSoil_FollowsTheExactTanh()
    {
        var model = new Gr4h([new() { SoilCapacityMm = 20 }]);
        model.SoilMm.Scalars[0] = 0;
        model.Step(LaneArray.Of(1, _ => 30), new LaneArray(1), new LaneArray(1));

        var wettedMm = 20 * Math.Tanh(1.5);
        Assert.Equal(
            wettedMm * Math.Pow(1 + Math.Pow(wettedMm / (5.25 * 20), 4), -0.25),
            model.SoilMm.Scalars[0],
            1e-11
        );
    }

    [Fact]
    public void Snow_MatchesAirGr()
    {
        // The four layers run in four lanes.
        var (packMm, packC) = (
            Vector512.Create(0.0, 10, 40, 120, 0, 0, 0, 0),
            Vector512.Create(0.0, 0, -1, -3, 0, 0, 0, 0)
        );
        var perFullCover = Vector512<double>.One / (Vector512.Create(120.0, 200, 450, 500, 1, 1, 1, 1) * 0.9);
        var gr4h = new Gr4h([
            new()
            {
                SoilCapacityMm = 350,
                ExchangeMmPerHour = -0.6,
                RoutingCapacityMm = 90,
                TimeBaseHours = 5.3,
            },
        ]);
        (gr4h.SoilMm.Scalars[0], gr4h.RoutingMm.Scalars[0]) = (105, 45);
        var runoffMm = new LaneArray(1);

        foreach (var row in Csv.Reference("models/cemaneige_gr4h.csv"))
        {
            Vector512<double> Layers(string name) => LaneArray.Of(4, layer => row[$"{name}{layer + 1}"])[0];
            packMm += Layers("P") * Layers("fs");
            var meltMm = Snow.Melt(
                ref packMm,
                ref packC,
                Layers("T"),
                Vector512.Create(0.92),
                Vector512.Create(0.18),
                perFullCover
            );
            var releasedMm = Layers("P") - Layers("P") * Layers("fs") + meltMm;
            for (var layer = 0; layer < 4; layer++)
            {
                Assert.Equal(row[$"G{layer + 1}"], packMm[layer], 1e-5);
                Assert.Equal(row[$"Theta{layer + 1}"], packC[layer], 1e-5);
                Assert.Equal(row[$"M{layer + 1}"], meltMm[layer], 1e-5);
            }
            gr4h.Step(
                LaneArray.Of(1, _ => Enumerable.Range(0, 4).Average(layer => releasedMm[layer])),
                LaneArray.Of(1, _ => row["E"]),
                runoffMm
            );
            Assert.Equal(row["Q"], runoffMm.Scalars[0], 1e-6);
        }
    }

    [Theory]
    [InlineData(-2, 10)]
    [InlineData(0, 7.5)]
    [InlineData(double.NaN, 0)]
    public void Snow_FallsByTemperature_AndNotWithoutOne(double temperatureC, double storedMm)
    {
        var snow = new Snow([new()], [new(-1, 1, 0, [])]);
        snow.Step(LaneArray.Of(1, _ => 10), LaneArray.Of(1, _ => temperatureC), summer: 0);
        Assert.Equal(storedMm, snow.StoredMm(0), 1e-12);
    }

    [Fact]
    public void Oudin_MatchesAirGr()
    {
        Assert.All(Csv.Reference("models/oudin_daily.csv"), row =>
            Assert.Equal(
                row["PE"],
                Math.Max(row["T"] + 5, 0) * Oudin.DailyMmPerDegree(row["lat_deg"], (int)row["J"]),
                1e-9
            )
        );
        foreach (var day in Csv.Reference("models/oudin_hourly.csv").Chunk(24))
        {
            // With the same temperatures the day before, the trailing mean is the day's mean.
            // At 30° E the sun is two hours ahead.
            var evaporation = new Evaporation(1, new(new(day[0]["lat_deg"], 30), 0));
            var midnight = Service.At("2024-01-01T00:00Z") + ((int)day[0]["J"] - 1) * 24 - 2;
            for (var i = -24; i < 24; i++)
            {
                var (row, petMm) = (day[(i + 24) % 24], LaneArray.Of(1, _ => double.NaN));
                evaporation.Step(midnight + i, LaneArray.Of(1, _ => row["T"]), petMm);
                Assert.True(i < 0 || Math.Abs(row["PE"] - petMm.Scalars[0]) < 1e-9, $"day {row["J"]}, hour {i}");
            }
        }
    }

    [Fact]
    public void Basin_ConservesWater_AndResumesExactly() =>
        Gen.Select(Gen.Int, Gen.Double[20, 900], Gen.Double[-2, 1], Gen.Double[0.5, 40], Gen.Int[1, 999])
            .Seeded("0000000000a1")
            .Sample(
                (seed, soilMm, exchangeMm, timeBaseHours, pause) =>
                {
                    var parameters = ModelParameters.ExtendedFor(Tree) with
                    {
                        SoilCapacityMm = soilMm,
                        ExchangeMmPerHour = exchangeMm,
                        TimeBaseHours = timeBaseHours,
                        CelerityMPerS = 0.4,
                    };
                    RunoffModel Create() => new(Tree, [parameters, parameters, parameters], Alps);
                    var (forcing, whole, resumed) = (RandomForcing(seed), Create(), Create());
                    var (storedBeforeM3, fallenM3, leftM3) = (whole.StoredM3, 0.0, 0.0);
                    for (var hour = forcing.Range.Start; hour < forcing.Range.End; hour++)
                    {
                        if (hour.Index == pause)
                        {
                            resumed.LoadState(whole.SaveState());
                        }
                        var flowM3s = whole.Step(forcing, hour)[2];
                        Assert.True(hour.Index < pause || flowM3s == resumed.Step(forcing, hour)[2]);
                        leftM3 += flowM3s * 3600;
                        fallenM3 += Tree
                            .Reaches.Select(
                                (reach, unit) => forcing.PrecipitationMm.Row(hour)[unit] * reach.AreaKm2 * 1000
                            )
                            .Sum();
                    }
                    Assert.Equal(fallenM3, leftM3 + whole.LostM3 + whole.StoredM3 - storedBeforeM3, 1e-9 * fallenM3);
                },
                iter: 30
            );

    [Theory]
    [InlineData(300)]
    [InlineData(27_000)]
    public void Routing_DelaysByTheTravelTime_AndFlattens(double lengthM)
    {
        var channels = new ChannelRouting(new([new(1, 1, lengthM, []), new(-1, 1, 0, [])]), [1.5, 1.5]);
        var arriving = Enumerable
            .Range(0, 200)
            .Select(hour =>
            {
                double[] flowM3s = [hour == 0 ? 1 : 0, 0];
                channels.Step(flowM3s);
                return flowM3s[1];
            })
            .ToList();

        Assert.Equal(1, arriving.Sum(), 1e-12);
        Assert.Equal(lengthM / 1.5 / 3600, arriving.Select((share, hour) => share * hour).Sum(), 1e-9);
        Assert.True(arriving.Max() < 1);
    }

    [Theory]
    [InlineData(100, 75, 41.13715)]
    [InlineData(15, 75, 0)]
    [InlineData(100, 100, 100)]
    public void CurveNumber_MatchesTheWorkedExamples(double rainMm, double number, double runoffMm) =>
        Assert.Equal(runoffMm, AccumulationModel.StormRunoffMm(rainMm, number), 1e-5);

    [Theory]
    [InlineData(null, 200)]
    [InlineData(75.0, 2 * 41.13715)]
    public void Accumulation_PassesEachStormDownstream(double? curveNumber, double totalMm)
    {
        var model = new AccumulationModel(new([new(1, 60, 5000, [], curveNumber), new(-1, 40, 0, [], curveNumber)]));
        float[] rainMm = [50, 0, 50, 0, 0, 0, 0, 0, 0, 100];
        var forcing = new Forcing(
            new(new Hour(0), [.. rainMm.SelectMany(mm => new[] { mm, mm })], 2),
            new(default),
            new(default)
        );

        Assert.Equal(
            totalMm * 100 / 3.6,
            Enumerable.Range(0, rainMm.Length).Sum(hour => model.Step(forcing, new(hour))[1]),
            1e-3
        );
    }

    private static Forcing RandomForcing(int seed)
    {
        var random = new Random(seed);
        HourlySeries Series(Func<int, double> value) =>
            new(new Hour(0), [.. Enumerable.Range(0, 3000).Select(i => (float)value(i / 3))], 3);
        return new(
            Series(_ => Math.Max(random.NextDouble() * 40 - 34, 0)),
            Series(hour => 9 * Math.Sin(hour / 70.0) + random.NextDouble()),
            Series(_ => double.NaN)
        );
    }
}
