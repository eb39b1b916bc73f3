using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class ModelDownloadTests
{
    private static readonly Hour Midnight = Service.At("2026-03-01T00:00Z");

    [Fact]
    public async Task Icon_FetchesCoordinatesOnceForEachGrid_AndRefusesThoseOfAnother()
    {
        var model = new ModelServer();
        await using var server = new FakeProvider(model.Answer);
        using var feed = new Feed($"{{ provider: icon-eu, base_url: '{server.Url}' }}");
        int LatitudeRequests() => server.Requests.Count(asked => asked.Path.Contains("CLAT"));
        async Task Publish(Hour run)
        {
            model.Published[run] = 48;
            await feed.Pull(run + 1);
        }

        await Publish(Midnight);
        await Publish(Midnight + 3);
        Assert.Equal(1, LatitudeRequests());

        model.IconGrid = new Triangles(uuidByte: 2);
        model.IconCoordinates = new Triangles(uuidByte: 1);
        await Publish(Midnight + 6);
        Assert.Contains("CLAT", feed.Status("weather/icon-eu", Midnight + 7).Problem);

        model.IconCoordinates = null;
        await Publish(Midnight + 6);
        Assert.Equal(3, LatitudeRequests());
        Feed.AssertAll(ModelServer.MmPerHour(Midnight + 6), feed.Weather(HourRange.From(Midnight + 6, 3)));
    }

    [Theory]
    [InlineData("gfs", "latitude: 20")]
    [InlineData("icon-d2", "latitude: 20")]
    [InlineData("icon-d2", "latitude: 46.1")]
    public async Task BasinOutsideTheModel_CostsFewDownloads_AndKeepsNone(string provider, string place)
    {
        var model = new ModelServer { Published = { [Midnight] = 48 } };
        await using var server = new FakeProvider(model.Answer);
        using var feed = new Feed($"{{ provider: {provider}, base_url: '{server.Url}' }}");
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("latitude: 47", place));

        Assert.IsType<GridMissesBasinException>(Assert.Single(await feed.Pull(Midnight + 1)));

        Assert.InRange(server.Requests.Count, 1, 4);
        Assert.Empty(CachedRuns(feed));
    }

    [Fact]
    public async Task RunsThatNeverComplete_DoNotPileUp()
    {
        var model = new ModelServer();
        await using var server = new FakeProvider(model.Answer);
        server.Faults = asked => asked.Path.Contains("f006") ? Fault.NotFound : Fault.None;
        using var feed = new Feed($"{{ provider: gfs, base_url: '{server.Url}' }}");
        for (var run = Midnight; run <= Midnight + 18; run += 6)
        {
            model.Published[run] = 48;
            await feed.Pull(run + 1);
        }

        Assert.Equal(2, CachedRuns(feed).Length);
    }

    [Fact]
    public async Task DownloadsOfAFormerSource_AreRemoved()
    {
        using var feed = new Feed("{ provider: table, path: rain.csv }");
        await feed.Pull(Midnight);
        feed.Folder.Write("data/downloads/old/file", "GRIB");
        Directory.SetLastWriteTimeUtc(feed.Folder["data/downloads/old"], DateTime.UtcNow.AddDays(-1));

        await feed.Pull(Midnight);

        Assert.Empty(CachedRuns(feed));
    }

    private static string[] CachedRuns(Feed feed) => Directory.GetDirectories(feed.Folder["data/downloads"]);
}
