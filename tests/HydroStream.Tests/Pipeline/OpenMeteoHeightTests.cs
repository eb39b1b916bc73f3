using HydroStream.Feeds;
using HydroStream.Feeds.Weather;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class OpenMeteoHeightTests
{
    private static readonly Hour Now = Service.At("2026-03-01T10:00Z");
    private static readonly GeoPoint Intake = new(47, -0.5);
    private static readonly HourRange PastAndFuture = new(Now - 20 * Hour.PerDay, Now + 12);

    /// <summary>The server has 10 °C at 1,000 m. Its lapse rate is 6.5 K a kilometre, and ours 5.5.</summary>
    [Theory]
    [InlineData(true, 10 - 3.25)]
    [InlineData(false, 10 - 2.75)]
    public async Task ABasinWithHeights_GetsItsTemperatureThere_FromEveryService(bool honours, double expectedC)
    {
        var weather = new OpenMeteoServer(() => Now.Start) { HonoursElevation = honours };
        await using var server = new FakeProvider(weather.Answer);
        using var feed = CreateFeed(server);
        await feed.Pull(Now);

        Assert.Equal(["1500", "1500", "1500"], server.Requests.Select(asked => asked["elevation"]));
        Feed.AssertAll(expectedC, feed.Weather(PastAndFuture, Quantity.Temperature));
    }

    [Fact]
    public async Task ABasinWithoutHeights_GetsTheTemperatureOfTheSlopes_NotOfItsIntake()
    {
        var weather = new OpenMeteoServer(() => Now.Start)
        {
            GroundM = point => point.DistanceKm(Intake) < 1 ? 1000 : 2000,
        };
        await using var server = new FakeProvider(weather.Answer);
        using var feed = CreateFeed(server);
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace(", hypsometry_m: 1500", ""));
        await feed.Pull(Now);

        Assert.All(server.Requests, asked => Assert.Equal(4, asked["latitude"].Split(',').Length));
        Feed.AssertAll(10 - 6.5, feed.Weather(PastAndFuture, Quantity.Temperature));
    }

    [Fact]
    public void NeighbouringUnits_ShareAPoint_AtTheirMeanHeightByArea()
    {
        AreaSample[] samples = [new(0, new(47.01, 9.01), 3), new(1, new(47.02, 9.02), 1), new(2, new(47.21, 9.01), 2)];
        var points = OpenMeteoPoints.Of(new Footprint(samples, crs: null) { UnitHeightsM = [1000, 2000, 2600] });

        Assert.Equal([1250.0, 2600.0], points.HeightsM!);
    }

    [Theory]
    [InlineData(400, 1)]
    [InlineData(2000, 4)]
    public void ALargeBasinGivenByItsArea_HasSeveralPoints(double areaKm2, int count)
    {
        var footprint = new Footprint(Footprint.OfDisc(Intake, areaKm2).Samples, crs: null) { UnitHeightsM = [900] };

        Assert.Equal(count, OpenMeteoPoints.Of(footprint).Positions.Length);
    }

    private static Feed CreateFeed(FakeProvider server) =>
        new($"{{ provider: open-meteo, base_url: '{server.Url}', history_days: 30, ensemble: true }}");
}
