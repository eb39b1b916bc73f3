using HydroStream.Forecasting.Retention;

namespace HydroStream.Tests.Forecasting;

public sealed class ForecastRetentionTests
{
    [Theory]
    [InlineData("2020-03-09T12:00Z", 0, true)] // A day old: every edition stays.
    [InlineData("2020-03-09T11:00Z", 0, false)] // Older: only the last edition of its hour stays.
    [InlineData("2020-03-09T11:00Z", 1, true)]
    [InlineData("2020-02-01T22:00Z", 1, false)] // Over 30 days old: only the last of its day stays.
    [InlineData("2020-02-01T23:00Z", 1, true)]
    [InlineData("2020-01-01T23:00Z", 1, false)] // Older than the 60 days that are kept.
    public void Keeps_FewerForecastsWithAge(string issued, int hoursToNext, bool kept) =>
        Assert.Equal(
            kept,
            new ForecastRetention(KeepDays: 60).Keeps(
                Service.At(issued),
                Service.At(issued) + hoursToNext,
                Service.At("2020-03-10T12:00Z")
            )
        );
}
