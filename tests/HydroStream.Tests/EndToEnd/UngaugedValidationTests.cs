using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;
using HydroStream.Training;
using MathNet.Numerics.Statistics;

namespace HydroStream.Tests.EndToEnd;

/// <summary>
/// The figures of docs/skill.md for rivers without a gauge. Each river is run by a model that never saw it, and each
/// floor lies just under its measured value.
/// </summary>
[Slow]
public sealed class UngaugedValidationTests
{
    private static readonly Lazy<List<SampleRiver>> Sample = new(() => RiverSample.Read(Places.Data("rivers")));

    private static List<SampleRiver> American => Sample.Value.FindAll(river => river.IsAmerican);

    [Fact(Explicit = true)]
    public void America_WithWholeRegionsLeftOut() =>
        Validate(
            "America, regions left out",
            Fold.ByRegion(American),
            learned: new(0.39, 0.43, 0.225),
            withMean: new(0.42, 0.555, 0.195)
        );

    [Fact(Explicit = true)]
    public void America_WithEveryFourthRiverLeftOut() =>
        Validate(
            "America, scattered",
            [Fold.Scattered(American)],
            learned: new(0.44, 0.515, 0.18),
            withMean: new(0.455, 0.595, 0.15)
        );

    [Fact(Explicit = true)]
    public void France_WithMeasuredWeather()
    {
        var french = new Fold("france", Training: [], Sample.Value.FindAll(river => !river.IsAmerican));
        Validate("France", [french], learned: new(0.76, 0.74, 0.165), withMean: new(0.78, 0.76, 0.13));
    }

    /// <summary>These small rivers had no part in the training, nor in any choice about it.</summary>
    [Theory(Explicit = true)]
    [InlineData("appenzell", 0.61)]
    [InlineData("stgallen", 0.59)]
    [InlineData("horte", 0.44)]
    public async Task ASmallEuropeanRiver_ThroughTheProgram(string id, double nse)
    {
        using var folder = new TempFolder();
        var config = folder.Write("c.yaml", id == "horte" ? RealCatchments.Horte : RealCatchments.Sitter);

        var (model, dayAhead) = await HindcastWithoutGauge(config, id, id == "horte" ? "2005-01-01" : "2001-01-01");

        Report($"{id}: NSE {model["nse"]:0.000}, KGE {model["kge"]:0.000}, {dayAhead["coverage"]:P0} in the band");
        Assert.InRange(model["nse"], nse, 1);
    }

    [Fact]
    public async Task TheProgram_ScoresARiverAsTheTrainingDoes()
    {
        var river = RiverSample.Read(Places.Data("rivers"), id => id == "01052500").Single();
        using var folder = new TempFolder();
        var days = river.Hours.EachHour().Where(hour => hour.PlaceIn(Hour.PerDay) == 0).Zip(river.FlowM3s);
        var weather = river.Catchment.Weather;
        var rows = days.Select(day =>
            $"{day.First.Start:yyyy-MM-dd},{weather.PrecipitationMm[day.First] * 24},"
            + $"{weather.TemperatureC[day.First]},{day.Second}\n"
        );
        folder.Write("days.csv", $"date,precipitation_mm,temperature_c,flow_m3s\n{string.Concat(rows)}");
        var config = folder.Write(
            "c.yaml",
            """
            basins:
              - id: g
                terrain:
                  { area_km2: 395.44, latitude: 44.87739, longitude: -71.05749,
                    hypsometry_m: [413, 425, 453, 494, 545, 606, 675, 754, 840, 935, 1037] }
                weather: [{ provider: table, path: days.csv, kind: reanalysis }]
                gauges: [{ id: g, path: days.csv }]
            """
        );

        var (model, dayAhead) = await HindcastWithoutGauge(config, "g", "1995-01-01");

        var expected = RiverRun.Learned(river, LearnedModel.Shipped, knowsMean: false);
        Assert.Equal(expected.Skill.Nse, model["nse"], 0.003);
        Assert.Equal(expected.Coverage(LearnedModel.Shipped), dayAhead["coverage"], 0.04);
    }

    private static async Task<HindcastRows> HindcastWithoutGauge(string config, string id, string from)
    {
        var output = Path.Combine(Path.GetDirectoryName(config)!, "out");
        string[] options = ["--basin", id, "--leave-out", id, "--from", from, "--every", "5d", "--out", output];
        (await App.Run(["hindcast", config, .. options])).Succeeded();
        var rows = Csv.Load(Path.Combine(output, "skill.csv"));
        return new HindcastRows(rows.Of("model", 0), rows.Of("hydrostream", 24));
    }

    private static void Validate(string name, List<Fold> folds, Floors learned, Floors withMean)
    {
        var defaults = folds
            .SelectMany(fold => fold.LeftOut)
            .AsParallel()
            .Select(river => new RiverRun(river, ModelParameters.ExtendedFor(river.Catchment.Tree), knowsMean: false));
        Report($"{name}, defaults: {SkillSummary.Of([.. defaults])}");
        Score($"{name}, learned", folds, knowsMean: false, learned);
        Score($"{name}, known mean", folds, knowsMean: true, withMean);
    }

    private static void Score(string name, List<Fold> folds, bool knowsMean, Floors floors)
    {
        var runs = new List<RiverRun>();
        var coverages = new List<double>();
        foreach (var fold in folds)
        {
            var model = fold.Training.Count == 0 ? LearnedModel.Shipped : fold.ReadModel(Places.Repository);
            var ofFold = fold.LeftOut.AsParallel().Select(river => RiverRun.Learned(river, model, knowsMean)).ToList();
            runs.AddRange(ofFold);
            coverages.AddRange(ofFold.Select(run => run.Coverage(model)));
        }

        var summary = SkillSummary.Of(runs);
        Report($"{name}: {summary}; days in the band: median {coverages.Median():P0}, mean {coverages.Average():P0}");
        Assert.InRange(summary.Nse, floors.Nse, 1);
        Assert.InRange(summary.Kge, floors.Kge, 1);
        Assert.InRange(summary.EnergyError, 0, floors.EnergyError);
        Assert.InRange(coverages.Average(), 0.72, 0.88);
    }

    private static void Report(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);

    private sealed record Floors(double Nse, double Kge, double EnergyError);

    private sealed record HindcastRows(CsvRow Model, CsvRow DayAhead);
}
