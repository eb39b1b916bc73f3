using System.Text.Json;
using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Pipeline.Ingest;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class OpenMeteoTests : IAsyncDisposable
{
    private const string ArchivePath = "/v1/archive";

    private static readonly Hour Now = Service.At("2026-03-01T10:00Z");

    private readonly OpenMeteoServer _weather = new(() => Now.Start);
    private readonly FakeProvider _server;

    public OpenMeteoTests() => _server = new FakeProvider(_weather.Answer);

    private List<Asked> ArchiveRequests => [.. _server.Requests.Where(asked => asked.Path == ArchivePath)];

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task Run_UnderAQuota_GivesEveryBasinItsForecastFirst_AndThenStaysAway()
    {
        using var feed = CreateFeed("history_days: 1000", basins: 10);
        _server.UsedUpQuota = _ => _server.Requests.Count > 12 ? "Daily" : null;
        await feed.Run(Now);

        Assert.All(_server.Requests.Take(10), asked => Assert.Equal("/v1/forecast", asked.Path));
        Assert.Equal(13, _server.Requests.Count);
        for (var site = 0; site < 10; site++)
        {
            Assert.Equal(12, (await Service.Forecast(feed.Config, $"s{site}")).Count);
        }
        Assert.Contains("Daily", feed.Status("weather/open-meteo", Now).Problem);
    }

    [Fact]
    public async Task Run_WaitsForAMinutesQuota_ButNoLongerThanEvery()
    {
        using var feed = CreateFeed("history_days: 30, every: 1s");
        _server.UsedUpQuota = _ => _server.Requests.Count == 1 ? "Minutely" : null;
        await Pull(feed);

        Assert.Equal(["/v1/forecast", "/v1/forecast", ArchivePath], _server.Requests.Select(asked => asked.Path));
        Feed.AssertAll(0.5, feed.Weather(HourRange.From(Now, 12)));
    }

    [Fact]
    public async Task NullsInTheArchive_AreAskedForAgain_AtTheEndAndInTheMiddle()
    {
        using var feed = CreateFeed("history_days: 200, role: observed");
        _weather.LacksRain = (_, time) => time >= new DateTime(2026, 1, 20) || time is { Month: 10, Day: 5 };
        await Pull(feed);
        Assert.All(feed.Weather(HourRange.From(Service.At("2026-01-21T00:00Z"), 24)), mm =>
            Assert.Equal(float.NaN, mm)
        );
        Assert.Contains("asked for again", Assert.Single(feed.Status("weather/open-meteo", Now).Warnings));

        _weather.LacksRain = (_, _) => false;
        await Pull(feed);
        Feed.AssertAll(0.25, feed.Weather(DaysBack(200, 6)));
        Assert.Empty(feed.Status("weather/open-meteo", Now).Warnings);
    }

    [Theory]
    [InlineData("latitude: 47", "latitude: 48")]
    [InlineData("role: observed", "role: observed, models: era5")]
    [InlineData("role: observed", "role: observed, variable: precipitation, id: open-meteo")]
    public async Task AChange_FetchesAllThatIsStoredAgain_AndSurvivesAFailureHalfWay(string before, string after)
    {
        using var feed = CreateFeed("history_days: 400, role: observed");
        await Pull(feed);
        Edit(feed, before, after);
        Edit(feed, "days: 400", "days: 30");
        _weather.ArchiveMm = 1;
        _server.Requests.Clear();
        _server.UsedUpQuota = _ => _server.Requests.Count > 1 ? "Daily" : null;
        await Pull(feed);
        Feed.AssertAll(1, feed.Weather(DaysBack(360, 6)));
        Feed.AssertAll(0.25, feed.Weather(DaysBack(400, 375)));
        Assert.Contains("earlier place", Assert.Single(feed.Status("weather/open-meteo", Now).Warnings));

        _server.UsedUpQuota = _ => null;
        await Pull(feed);
        Feed.AssertAll(1, feed.Weather(DaysBack(400, 6)));
        Assert.Empty(feed.Status("weather/open-meteo", Now).Warnings);

        _server.Requests.Clear();
        await Pull(feed);
        Assert.StartsWith("2026-02", Assert.Single(ArchiveRequests)["start_date"]);
    }

    [Fact]
    public async Task AMove_ReplacesTheForecastsPastDays()
    {
        using var feed = CreateFeed("role: forecast");
        await Pull(feed);
        Edit(feed, "latitude: 47", "latitude: 48");
        _weather.ForecastMm = 2;
        await Pull(feed);

        Feed.AssertAll(2, feed.Weather(new HourRange(Now - 50 * Hour.PerDay, Now + 12)));
        Assert.Empty(feed.Status("weather/open-meteo-forecast", Now).Warnings);
    }

    [Fact]
    public async Task AMove_TakesAModelsRunsAgain()
    {
        var older = Service.At("2026-03-01T00:00Z");
        var model = new ModelServer { Published = { [older] = 48, [older + 6] = 48 } };
        await using var server = new FakeProvider(model.Answer);
        using var feed = new Feed($"{{ provider: gfs, base_url: '{server.Url}' }}");
        await Pull(feed, older + 1);
        await Pull(feed, older + 7);
        Edit(feed, "hypsometry_m: 1500", "hypsometry_m: 1000");
        await Pull(feed, older + 7);

        // The model's ground is at 1,000 m, where it has 12 °C.
        Feed.AssertAll(12, feed.Weather(HourRange.From(older, 18), Quantity.Temperature));
        Assert.Empty(feed.Status("weather/gfs", older + 7).Warnings);
    }

    [Fact]
    public void ThePlace_StaysTheSame_HoweverSitesDivideTheBasin()
    {
        var whole = Footprint.OfDisc(new GeoPoint(47, 9), areaKm2: 36);
        var divided = new Footprint(
            [.. whole.Samples.Skip(3).Select((sample, i) => sample with { Unit = i / 70 })],
            null
        );
        var moved = Footprint.OfDisc(new GeoPoint(47.01, 9), areaKm2: 36);
        var stored = WeatherPlace.Of(whole).Signature(model: "", stored: null);

        Assert.Equal(stored, WeatherPlace.Of(divided).Signature(model: "", stored));
        Assert.NotEqual(stored, WeatherPlace.Of(moved).Signature(model: "", stored));
    }

    [Fact]
    public async Task AShortEnsemble_GoesOnWithTheSingleForecast()
    {
        using var feed = CreateFeed("role: forecast, ensemble: icon_d2");
        _weather.LacksRain = (asked, time) => asked.Path == "/v1/ensemble" && time > (Now + 2).Start.UtcDateTime;
        await Pull(feed);

        var lastMember = feed.Read(
            (session, _) => session.Runs.Get("weather/open-meteo-forecast/precipitation", Now, 4)
        );
        Assert.Equal([4.5f, 4.5f, 0.5f, 0.5f], lastMember.Slice(HourRange.From(Now, 4)).Values);
        Feed.AssertAll(0.5, feed.Weather(HourRange.From(Now, 12)));
    }

    [Theory]
    [InlineData("/v1/ensemble", 1)]
    [InlineData("/v1/forecast", 5)]
    public async Task OneFailedCall_KeepsWhatTheOtherGave(string failingPath, int members)
    {
        using var feed = CreateFeed("role: forecast, ensemble: true");
        _server.Faults = asked => asked.Path == failingPath ? Fault.NotFound : Fault.None;
        await Pull(feed);

        var future = feed.Read(
            (session, basin) => new BasinWeather(session, basin).Future(HourRange.From(Now, 12), false)
        );
        Assert.Equal(members, future?.MemberCount ?? 0);
    }

    [Theory]
    [InlineData("era5", "", new[] { "era5" })]
    [InlineData("ecmwf_ifs", "ecmwf_ifs", new[] { "ecmwf_ifs" })]
    [InlineData("icon_d2", "icon_d2", new[] { "icon_d2", "era5_seamless" })]
    public async Task Models_GoesToTheServicesThatHaveIt(string model, string ofForecast, string[] ofArchive)
    {
        using var feed = CreateFeed($"history_days: 30, models: {model}");
        _weather.LacksRain = (asked, _) => asked.Path == ArchivePath && asked["models"] == "icon_d2";
        await Pull(feed);

        Assert.Equal(ofForecast, _server.Requests.First()["models"]);
        Assert.Equal(ofArchive, ArchiveRequests.Select(asked => asked["models"]));
        Feed.AssertAll(0.25, feed.Weather(DaysBack(30, 6)));
    }

    [Fact]
    public void OfSeveralModels_EachHourComesFromTheFirstThatHasIt()
    {
        var point = new GeoPoint(47, 9);
        var reply = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                hourly_units = new { precipitation_near = "mm", precipitation_far = "mm" },
                hourly = new
                {
                    time = (string[])["2026-03-01T01:00", "2026-03-01T02:00"],
                    precipitation_far = (double?[])[3, 4],
                    precipitation_near = (double?[])[1, null],
                },
            }
        );
        var fields = OpenMeteoReply.Parse("reply", reply, Footprint.OfPoint(point), [point], ["near", "far"]);

        var rain = fields.Where(field => field.Variable == Quantity.Precipitation);
        Assert.Equal([1f, 4f], rain.Select(field => field.Values[0]));
    }

    private static HourRange DaysBack(int from, int to) => new(Now - from * Hour.PerDay, Now - to * Hour.PerDay);

    private static void Edit(Feed feed, string before, string after) =>
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace(before, after));

    /// <summary>Pulls the sources without running any stage, which is quick.</summary>
    private static async Task Pull(Feed feed, Hour? now = null)
    {
        var clock = new ManualTimeProvider((now ?? Now).Start);
        await using var services = Cli.BuildOfflineServices(Settings.Load(feed.Config), clock);
        var basin = Assert.Single(services.GetRequiredService<BasinCatalog>().Prepare().Ready);
        Assert.Empty(await services.GetRequiredService<Ingestor>().PullAll(basin, CancellationToken.None));
    }

    private Feed CreateFeed(string keys, int basins = 1) =>
        new($"{{ provider: open-meteo, base_url: '{_server.Url}', {keys} }}", basins: basins);
}
