using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.WeatherError;
using MathNet.Numerics.Statistics;

namespace HydroStream.Tests.Hydrology;

public sealed class WeatherErrorTests
{
    private const int Traces = 25;

    private static readonly UsualDay Usual = new(RainMmPerDay: 3, TemperatureC: 5, DeviationC: 4);
    private static readonly LeadError Trusted = new(
        RainWeight: 1,
        RainDispersion: 2,
        TemperatureWeight: 1,
        TemperatureSpread: 0.5
    );

    [Fact]
    public void TheDraws_HaveTheSameValuesEachDay_InAnOrderThatPersists()
    {
        var draws = ErrorDraws.For(Traces);
        double[] TemperaturesOn(int day) =>
            [.. Enumerable.Range(0, Traces).Select(trace => draws.Temperature(trace, day))];

        var nextDay = Enumerable
            .Range(0, 9)
            .Select(day => Correlation.Pearson(TemperaturesOn(day), TemperaturesOn(day + 1)));

        // The lowest of 25 equal shares has its middle at 2 %, which is 2.054 deviations below the mean.
        Assert.Equal(-2.054, draws.Quantiles[0], 0.001);
        Assert.Equal(draws.Quantiles, TemperaturesOn(6).Order());
        Assert.Equal(ErrorDraws.TemperaturePersistence, nextDay.Average(), 0.1);
    }

    [Fact]
    public void AStorm_IsWide_ADryDayIsSharp_AndNeitherGainsWater()
    {
        var storm = RainOfEachTrace(Trusted, forecastMm: 40);
        var dry = RainOfEachTrace(Trusted, forecastMm: 0);

        Assert.Equal(40, storm.Average(), 1e-9);
        Assert.InRange(storm.Max() - storm.Min(), 40, 80);
        Assert.All(dry, rainMm => Assert.Equal(0, rainMm));
    }

    [Fact]
    public void AFarDay_IsDampedTowardsTheUsualWeather()
    {
        var far = Trusted with { RainWeight = 0.25, TemperatureWeight = 0.5 };
        var day = new UncertainDay(leadDay: 6, far, Usual, ErrorDraws.For(Traces));

        var warmingsC = Enumerable.Range(0, Traces).Select(trace => day.For(trace, new DayWeather(23, 15)).WarmingC);

        // A quarter of the way from 3 to 23 mm is 8 mm, and half the way from 5 to 15 °C is 5 °C below the forecast.
        Assert.Equal(8, RainOfEachTrace(far, forecastMm: 23).Average(), 1e-9);
        Assert.Equal(-5, warmingsC.Average(), 1e-9);
    }

    [Fact]
    public void AnEnsemble_IsGivenOnlyTheErrorThatItsSpreadLacks()
    {
        // A single run has variances of 2 × 3 × 12 = 72 mm² and (0.5 × 4)² = 4 °C². These members show 18 and 8.
        var added = UncertainDay.BeyondSpread(Trusted, Usual, [new(9, 3), new(15, 7)]);

        Assert.Equal(2 * (1 - 18 / 72.0), added.RainDispersion, 1e-9);
        Assert.Equal(0.5 * Math.Sqrt(0.25), added.TemperatureSpread, 1e-9);
    }

    [Fact]
    public void WithTooFewPairs_NothingIsCorrected()
    {
        var errors = WeatherErrorFit.Fit(TooWetAndTooWarm(WeatherErrorFit.MinPairs - 1));

        Assert.Equal(0, errors.Pairs);
        Assert.Equal(WeatherErrors.Default.Days, errors.Days);
    }

    [Fact]
    public void ABias_IsCorrected_AtTheLeadThatShowsIt()
    {
        var errors = WeatherErrorFit.Fit(TooWetAndTooWarm(days: 360));

        // The rain is 3 mm a day against a forecast of 6, and the prior adds 40 days of 3 mm to both.
        Assert.Equal((360 * 3 + 120.0) / (360 * 6 + 120), errors.On(0).RainFactor, 1e-9);
        Assert.Equal(-2 * 360.0 / 365, errors.On(0).WarmingC, 1e-9);
        Assert.Equal(WeatherErrors.Default.On(1), errors.On(1));
    }

    [Fact]
    public void ForecastsThatWereRight_NarrowTheError()
    {
        var fitted = WeatherErrorFit.Fit(TooWetAndTooWarm(days: 360)).On(0);

        // Once the bias is gone almost no error is left, and the default counts for 90 of 450 days.
        Assert.Equal(0.2 * WeatherErrors.Default.On(0).RainDispersion, fitted.RainDispersion, 0.01);
        Assert.Equal(0.2 * WeatherErrors.Default.On(0).TemperatureSpread, fitted.TemperatureSpread, 0.01);
    }

    [Fact]
    public void TheUsualWeather_FollowsTheSeason_AndNeedsEveryMonth()
    {
        var year = new HourRange(
            Hour.Containing(new DateTimeOffset(2021, 1, 1, 0, 0, 0, default)),
            Hour.Containing(new DateTimeOffset(2022, 1, 1, 0, 0, 0, default))
        );
        var weather = new Forcing(new HourlySeries(year), new HourlySeries(year), new HourlySeries(year));
        foreach (var hour in year.EachHour())
        {
            weather.PrecipitationMm.Row(hour)[0] = hour.Start.Month == 7 ? 0.5f : 0;
            weather.TemperatureC.Row(hour)[0] = hour.Start.Month;
        }
        var half = HourRange.From(year.Start, year.Length / 2);

        var midJuly = UsualWeather.Of(weather)!.At(year.Start + 196 * Hour.PerDay);

        // July's 12 mm a day count for half, and its dry neighbours for the rest.
        Assert.Equal(6, midJuly.RainMmPerDay, 1e-6);
        Assert.Equal(7, midJuly.TemperatureC, 1e-6);
        Assert.Null(UsualWeather.Of(weather with { PrecipitationMm = weather.PrecipitationMm.Slice(half) }));
    }

    private static List<double> RainOfEachTrace(LeadError error, double forecastMm)
    {
        var day = new UncertainDay(leadDay: 2, error, Usual, ErrorDraws.For(Traces));
        var changes = Enumerable.Range(0, Traces).Select(trace => day.For(trace, new DayWeather(forecastMm, 5)));
        return [.. changes.Select(change => change.RainFactor * forecastMm + change.AddedMmPerHour * Hour.PerDay)];
    }

    /// <summary>First days of runs that have twice the rain, and are 2 °C too warm.</summary>
    private static IEnumerable<ForecastPair> TooWetAndTooWarm(int days) =>
        from day in Enumerable.Range(0, days)
        let observed = new DayWeather(RainMmPerDay: day % 3 == 0 ? 9 : 0, TemperatureC: day % 10)
        let forecast = new DayWeather(2 * observed.RainMmPerDay, observed.TemperatureC + 2)
        select new ForecastPair(HourRange.From(new Hour(day * Hour.PerDay), Hour.PerDay), 0, forecast, observed, Usual);
}
