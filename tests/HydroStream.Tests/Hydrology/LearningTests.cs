using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;
using HydroStream.Training;

namespace HydroStream.Tests.Hydrology;

public sealed class LearningTests
{
    private static readonly Reach Land = ReachTree.Single(300, [400, 700, 1200]).Reaches[0];
    private static readonly ModelParameters Defaults = ModelParameters.ExtendedFor(new ReachTree([Land]));
    private static readonly SyntheticClimate Upland = new(days: 3653);

    [Fact]
    public void Traits_OfWeatherThatAlternates_AreThoseWorkedOutByHand()
    {
        // Days of 6 mm at 1 °C, when half falls as snow, alternate with dry days at 5 °C.
        var weather = new SyntheticClimate(days: 3653);
        for (var day = 0; day < weather.RainMm.Count; day++)
        {
            weather.RainMm[day] = day % 2 == 0 ? 6 : 0;
            weather.TemperatureC[day] = day % 2 == 0 ? 1 : 5;
        }

        var traits = TraitsOf(weather);

        Assert.Equal(3, traits.PrecipitationMmPerDay, 0.02);
        Assert.Equal(3, traits.TemperatureC, 0.02);
        Assert.Equal(0.5, traits.SnowShare, 1e-6);
        Assert.Equal(0.5, traits.WetDayShare, 0.01);
        Assert.Equal(6, traits.StormMm, 1e-5);
        Assert.Equal(-1, traits.RainPersistence, 0.01);
        Assert.Equal(4, traits.DayToDayC, 1e-5);
        Assert.Equal(0, traits.DailyRangeC);
    }

    [Fact]
    public void Traits_DoNotDependOnTheZoneInWhichDaysBegin()
    {
        var shifted = Upland.ToForcing(SyntheticClimate.Start + 7);
        var fromMidnight = shifted.Range with { Start = SyntheticClimate.Day(1) };
        var cut = new Forcing(
            shifted.PrecipitationMm.Slice(fromMidnight),
            shifted.TemperatureC.Slice(fromMidnight),
            shifted.PetMm
        );

        var traits = ClimateSurvey.Of(cut, 45)!;

        Assert.Equal(TraitsOf(Upland).StormMm, traits.StormMm, 0.05);
        Assert.Equal(TraitsOf(Upland).WetDayShare, traits.WetDayShare, 0.002);
        Assert.Equal(0, traits.DailyRangeC);
    }

    [Fact]
    public void AWetAutumn_IsOneInEitherHemisphere()
    {
        var weather = new SyntheticClimate(days: 1461);
        for (var day = 0; day < weather.RainMm.Count; day++)
        {
            weather.RainMm[day] = SyntheticClimate.Day(day).Start.Month == 10 ? 12 : 0;
        }

        // All the rain falls where the autumn's cosine is all but 1, or half a year later in the south.
        Assert.Equal(1, TraitsOf(weather).AutumnRain, 0.01);
        Assert.Equal(1, ClimateSurvey.Of(weather.ToForcing(SyntheticClimate.Day(182)), -45)!.AutumnRain, 0.02);
    }

    [Fact]
    public void WeatherWithoutAWinter_ShowsNoClimate() =>
        Assert.Null(ClimateSurvey.Of(new SyntheticClimate(days: 300).ToForcing(SyntheticClimate.Start), 45));

    [Fact]
    public void MeasuredWeather_GetsNoCorrectionOfItsVolume()
    {
        var measured = LearnedModel.Shipped.Parameters(TraitsOf(Upland), Land, modelledShare: 0);
        var reanalysis = LearnedModel.Shipped.Parameters(TraitsOf(Upland), Land, modelledShare: 1);

        Assert.Equal(1, measured.PrecipitationFactor, 1e-9);
        Assert.Equal(1, measured.EvaporationFactor, 1e-9);
        Assert.Equal(0, measured.ExchangeMmPerHour, 1e-9);
        Assert.NotEqual(1, reanalysis.EvaporationFactor, 0.01);
        Assert.Equal(reanalysis.TimeBaseHours, measured.TimeBaseHours);
        Assert.NotEqual(Defaults.TimeBaseHours, measured.TimeBaseHours, 0.5);
    }

    [Fact]
    public void AwayFromTheLearnedClimates_ParametersGoSmoothlyToTheDefaults()
    {
        var upland = TraitsOf(Upland);
        var warmer = Enumerable.Range(0, 100).Select(step => upland with { TemperatureC = 7 + step * 0.4 }).ToList();

        var trusts = warmer.ConvertAll(traits => LearnedModel.Shipped.Trust(traits, Land));

        Assert.InRange(trusts[0], 0.9, 1);
        Assert.All(trusts.Zip(trusts.Skip(1)), pair => Assert.InRange(pair.First - pair.Second, 0, 0.1));
        var farthest = LearnedModel.Shipped.Parameters(warmer[^1], Land, modelledShare: 1);
        Assert.Equal(Defaults.SoilCapacityMm, farthest.SoilCapacityMm, 0.1);
        Assert.Equal(Defaults.TimeBaseHours, farthest.TimeBaseHours, 0.01);
    }

    [Fact]
    public void EveryKindOfRiver_HasABandThatRisesThroughTheModel()
    {
        Assert.Equal(6, LearnedModel.Shipped.Errors.DistinctBy(errors => (errors.Kind, errors.KnowsMean)).Count());
        Assert.All(LearnedModel.Shipped.Errors.SelectMany(errors => errors.LogErrors), levels =>
        {
            Assert.Equal(levels.Order(), levels);
            Assert.Equal(0, levels[12]);
        });
    }

    [Fact]
    public void RiversBetweenUnits_ShortenTheUnitHydrograph()
    {
        // Half the land is 10.8 km, or two hours, from the outlet. A mean of one hour is 9/5 hours of time base.
        var tree = new ReachTree([new Reach(1, 50, 10_800, []), new Reach(-1, 50, 0, [])]);

        Assert.Equal(
            18.2,
            new ModelParameters { TimeBaseHours = 20 }
                .ForUnitsOf(tree)
                .TimeBaseHours,
            1e-9
        );
    }

    [Theory]
    [InlineData(2.5, 0.5)]
    [InlineData(0.5, -1)]
    [InlineData(9, 1)]
    public void Wetness_IsTheLowestThatGivesTheMean_OrTheNearest(double mean, double wetness) =>
        Assert.Equal(wetness, new WetnessCurve([-1, 0, 1, 2, 3], [1, 2, 3, 3, 2]).WetnessFor(mean), 0.13);

    [Fact]
    [Slow]
    public void Training_FindsTheParametersOfSyntheticRivers_AndTheSameEveryTime()
    {
        // The warmer a river, the less of its rain is real.
        SampleRiver[] rivers =
        [
            TwinRiver(4, rainFactor: 1.3),
            TwinRiver(8, rainFactor: 1),
            TwinRiver(12, rainFactor: 0.75),
        ];

        var model = UngaugedTraining.Train(rivers, new Effort(Networks: 1, Epochs: 60));

        Assert.All([rivers[0], rivers[2]], river =>
            Assert.InRange(new RiverRun(river, Defaults, knowsMean: false).Skill.Kge, -1, 0.7)
        );
        Assert.All(rivers, river =>
            Assert.InRange(RiverRun.Learned(river, model, knowsMean: false).Skill.Kge, 0.85, 1)
        );
        double[] Weights() => UngaugedTraining.Train(rivers, new Effort(1, 3)).Networks[0].Output.Weights[0];
        Assert.Equal(Weights(), Weights());
    }

    private static ClimateTraits TraitsOf(SyntheticClimate weather) =>
        ClimateSurvey.Of(weather.ToForcing(SyntheticClimate.Start), 45)!;

    private static SampleRiver TwinRiver(double meanC, double rainFactor)
    {
        var weather = new SyntheticClimate(days: 1826, meanC).ToForcing(SyntheticClimate.Start);
        var catchment = new LumpedCatchment(Land, new Climate(new GeoPoint(45, 0), 600), weather);
        var truth = Defaults with { PrecipitationFactor = rainFactor };
        return new SampleRiver
        {
            Id = $"{meanC}",
            IsAmerican = true,
            Catchment = catchment,
            FlowM3s = catchment.Run([truth], warmUp: default, weather.Range, Hour.PerDay)[0],
        };
    }
}
