using HydroStream.Forecasting;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Outlook;
using NodaTime;

namespace HydroStream.Tests.Forecasting;

public sealed class OutlookPlanTests
{
    private static readonly LocalCalendar Zurich = new(DateTimeZoneProviders.Tzdb["Europe/Zurich"]);
    private static readonly HourRange Record = Between("2000-01-01T00:00Z", "2020-01-01T00:00Z");

    [Theory]
    [InlineData("2010-03-31T21:00Z", "2010-03-31T22:00Z", "2010-09-30T22:00Z")]
    [InlineData("2010-04-01T21:00Z", "2010-03-31T22:00Z", "2010-09-30T22:00Z")]
    [InlineData("2010-04-01T22:00Z", "2010-04-30T22:00Z", "2010-10-31T23:00Z")]
    [InlineData("2012-02-29T12:00Z", "2012-02-29T23:00Z", "2012-08-31T22:00Z")]
    public void TheMonths_AreTheWholeLocalOnesAhead(string now, string start, string end)
    {
        var months = Plan(now, Record).Months;

        Assert.Equal(6, months.Count);
        Assert.Equal(Between(start, end), months[0].Hull(months[^1]));
    }

    [Fact]
    public void TheYears_AreEarlierOnes_WithoutALongGapInTheSeason()
    {
        var summerGap = Between("2003-07-01T00:00Z", "2003-08-01T00:00Z");
        var winterGap = Between("2001-01-01T00:00Z", "2001-02-01T00:00Z");

        var plan = Plan("2005-04-01T12:00Z", Record, winterGap, summerGap);

        Assert.Equal([1, 3, 4, 5], plan.YearsBack);
        Assert.Null(plan.Obstacle);
    }

    [Fact]
    public void WeatherThatEndedLongAgo_GivesNoOutlook()
    {
        Assert.Null(Plan("2020-01-20T00:00Z", Record).Obstacle);
        Assert.Contains("its weather ends at 2020-01-01", Plan("2020-06-01T00:00Z", Record).Obstacle);
    }

    [Theory]
    [InlineData(120, 200, 100, "The snowpack is 60 % of normal.")]
    [InlineData(45, 0, 100, "Snow holds 45 mm of water, where little or none is normal.")]
    [InlineData(4, 1, 70, "The water in the soil is 70 % of normal.")]
    [InlineData(0, 0, 95, "The catchment is about as wet as is normal at this time of year.")]
    public void TheReason_NamesWhatMatters(double snowMm, double usualSnowMm, double soilMm, string expected)
    {
        var reason = new OutlookReason(
            SnowMm: new Departure(snowMm, usualSnowMm),
            SoilMm: new Departure(soilMm, Usual: 100),
            RecentFlowM3s: new Departure(Now: 0.1, Usual: 0),
            ForecastRainMm: null
        );

        Assert.Equal(expected, reason.Text);
    }

    private static HourRange Between(string start, string end) => new(Service.At(start), Service.At(end));

    private static OutlookPlan Plan(string now, HourRange history, params HourRange[] guessed) =>
        new(Zurich, Service.At(now), history, new GuessedHours(guessed));
}
