using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Feeds;

public sealed class FileTimePatternTests
{
    [Theory]
    [InlineData("yyyyDDD", "2023366")]
    [InlineData("yyyyDDD", "2023000")]
    [InlineData("yyyyMMddHHmmss", "20230101120060")]
    [InlineData("yyyyMMddHHmm", "202301012430")]
    public void ImpossibleTime_IsRefused(string pattern, string name) =>
        Assert.Throws<InputException>(() => new FileTimePattern(pattern).FindTime(name, preferLast: false));

    [Theory]
    [InlineData("yyyyDDD", "2024366", "2024-12-31")]
    [InlineData("yyyyMMddHH", "2023123124", "2024-01-01")]
    [InlineData("DDD_yyyyMMdd", "032_20230201", "2023-02-01")]
    public void PossibleTime_IsFound(string pattern, string name, string expected) =>
        Assert.Equal(DateTime.Parse(expected), new FileTimePattern(pattern).FindTime(name, preferLast: false));
}
