namespace HydroStream.Tests.Pipeline;

public sealed class DoubtfulDatesTests
{
    private const string ForecastTable = "{ provider: table, id: w, path: rain.csv, role: forecast }";
    private const string ObservedTable = "{ provider: table, id: w, path: rain.csv }";
    private const string RainGauge =
        "{ provider: rain-gauges, id: w, stations: [{ id: a, path: rain.csv, lat: 47, lon: -0.5 }] }";

    private static readonly Hour Now = Service.At("2024-03-01T00:00Z");

    [Theory]
    [InlineData(8, 2, true)]
    [InlineData(8, 8, true)]
    [InlineData(3, 7, false)]
    [InlineData(2, 1, false)]
    [InlineData(30, 2, false)]
    public async Task ANewlyCopiedForecastTable_IsOldByItsRows(int pastDays, int comingDays, bool isStale)
    {
        using var feed = new Feed(ForecastTable);
        feed.Folder.Write("rain.csv", Rain(Enumerable.Range(-24 * pastDays, 24 * (pastDays + comingDays)), 1));
        await feed.Pull(Now);

        Assert.Equal(isStale, feed.Status("weather/w", Now).Stale);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public async Task ATableThatRepeatsItsPastRows_IsRenewed_ButAnotherOldOneIsNot(int rainMm, bool isStale)
    {
        using var feed = new Feed(ForecastTable);
        feed.Folder.Write("rain.csv", Rain(Enumerable.Range(-8 * 24, 240), 1));
        await feed.Pull(Now);
        feed.Folder.Write("rain.csv", Rain(Enumerable.Range(-7 * 24, 241), rainMm));
        await feed.Pull(Now + 24);

        Assert.Equal(isStale, feed.Status("weather/w", Now + 24).Stale);
    }

    [Fact]
    public async Task AStrayRowOfARainGauge_OverwritesNothing()
    {
        using var feed = new Feed(RainGauge);
        feed.Folder.Write("rain.csv", Rain(Enumerable.Range(0, 200), 1));
        await feed.Pull(Now + 300);
        feed.Folder.Write("rain.csv", Rain([50, .. Enumerable.Range(200, 48)], 2));
        await feed.Pull(Now + 300);

        Feed.AssertAll(1, feed.Weather(HourRange.From(Now, 200)));
        Feed.AssertAll(2, feed.Weather(HourRange.From(Now + 200, 48)));
        Assert.Contains(feed.Warnings("weather/w"), warning => warning.Contains("lies apart"));
    }

    [Fact, Slow]
    public async Task AStrayRowAtAGaugesUrl_OverwritesNothing()
    {
        var table = Table("flow_m3s", Enumerable.Range(0, 200), 1);
        await using var server = new FakeProvider(_ => FakeProvider.Text(table));
        using var feed = new Feed(ObservedTable, $"{{ id: g, url: '{server.Url}/flow.csv' }}");
        await feed.Pull(Now + 300);
        table = Table("flow_m3s", [50, .. Enumerable.Range(200, 48)], 2);
        await feed.Pull(Now + 300);

        Assert.Equal(200 + 2 * 48, feed.Readings().Sum(reading => reading.Value));
        Assert.Contains(feed.Warnings("gauge/g"), warning => warning.Contains("lies apart"));
    }

    [Theory]
    [InlineData(ObservedTable, 100, true)]
    [InlineData(ObservedTable, 24, false)]
    [InlineData(RainGauge, 100, true)]
    public async Task ObservedWeatherInTheFuture_IsWarnedOf(string source, int hoursAhead, bool warns)
    {
        using var feed = new Feed(source);
        feed.Folder.Write("rain.csv", Rain(Enumerable.Range(-100, 100 + hoursAhead), 1));
        await feed.Pull(Now);

        Assert.Equal(warns, feed.Warnings("weather/w").Any(warning => warning.Contains("in the future")));
    }

    private static string Rain(IEnumerable<int> hours, int mm) => Table("precipitation_mm", hours, mm);

    private static string Table(string column, IEnumerable<int> hours, int value) =>
        $"time,{column}\n" + string.Concat(hours.Select(hour => $"{Now + hour},{value}\n"));
}
