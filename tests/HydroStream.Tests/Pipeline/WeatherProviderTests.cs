using System.Text.RegularExpressions;
using HydroStream.Feeds;
using HydroStream.Feeds.Http;
using HydroStream.Forecasting.Weather;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class WeatherProviderTests
{
    private static readonly Hour Midnight = Service.At("2026-03-01T00:00Z");
    private static readonly Fault[] Failures =
    [
        Fault.NotFound,
        Fault.TooManyRequests,
        Fault.ServerError,
        Fault.Timeout,
        Fault.EmptyReply,
        Fault.TruncatedBody,
        Fault.BrokenConnection,
    ];

    public static TheoryData<string, int> Models { get; } =
        new()
        {
            { "gfs", 6 },
            { "gefs", 6 },
            { "hrrr", 1 },
            { "ecmwf", 6 },
            { "icon-eu", 3 },
            { "icon-d2", 3 },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public async Task Model_TakesOnlyCompleteRuns_CatchesUp_AndFetchesEachFileOnce(string provider, int rhythm)
    {
        var model = new ModelServer { Published = { [Midnight] = 48 } };
        await using var server = new FakeProvider(model.Answer);
        using var feed = new Feed(
            $"{{ provider: {provider}, "
                + $"base_url: '{server.Url}'{(provider is "gefs" or "ecmwf" ? ", members: 3" : "")} }}",
            basins: 2
        );
        await feed.Run(Midnight + 1);

        Assert.All(await Service.Forecast(feed.Config, "s1"), hour =>
            Assert.Equal(provider is "gefs" or "ecmwf" ? 1.25 : 1, hour["precipitation_mm"], 1e-3)
        );
        var fetched = server.Requests.Where(asked => model.Answer(asked) is not null).ToList();
        Assert.Distinct(fetched.Select(asked => asked.Path + asked.Headers.GetValueOrDefault("Range")));
        Assert.All(fetched, asked =>
            Assert.True(
                asked.Headers.ContainsKey("Range") || asked.Path.Contains("/icon-") || asked.Path.Contains(".i")
            )
        );
        Assert.StartsWith("HydroStream/", fetched[0].Headers["User-Agent"]);
        Assert.Empty(Directory.GetFiles(feed.Folder["data/downloads"], "*", SearchOption.AllDirectories));
        // NOAA's and the DWD's ground is at 1,000 m and the basin 500 m above it.
        Feed.AssertAll(
            provider == "ecmwf" ? 12 : 12 - 2.75,
            feed.Weather(HourRange.From(Midnight, 6), Quantity.Temperature)
        );

        var (missed, newest) = (Midnight + rhythm, Midnight + 2 * rhythm);
        model.Published[missed] = 6;
        await feed.Run(missed + 1);
        Feed.AssertAll(1, feed.Weather(HourRange.From(Midnight, 12)));

        (model.Published[missed], model.Published[newest]) = (48, 48);
        server.Faults = _ => Fault.IgnoresRange;
        await feed.Run(newest + 1);
        Assert.All([Midnight, missed, newest], run =>
            Feed.AssertAll(ModelServer.MmPerHour(run), feed.Weather(HourRange.From(run, rhythm)))
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public async Task Model_KeepsTheLastRunThroughEveryFailure_ThenRecovers(string provider, int rhythm)
    {
        var (model, next) = (new ModelServer { Published = { [Midnight] = 48 } }, Midnight + rhythm);
        await using var server = new FakeProvider(model.Answer);
        using var feed = new Feed(
            $"{{ provider: {provider}, base_url: '{server.Url}'{(provider == "gefs" ? ", members: 2" : "")} }}"
        );
        await feed.Run(Midnight + 1);
        model.Published[next] = 48;
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("base_url", "timeout: 1s, base_url"));

        foreach (var fault in Failures)
        {
            // Step 6 fails, so the run's other files arrive.
            server.Faults = asked =>
                Regex.IsMatch(asked.Path, @"(f0?06(\.grib2)?$|-6h-.*grib2|PT006H)") ? fault : Fault.None;
            await feed.Run(next + 1);
            Feed.AssertAll(1, feed.Weather(HourRange.From(Midnight, 12)));
            Assert.Equal(
                fault == Fault.NotFound ? null : (next + 1).Start,
                feed.Status($"weather/{provider}", next + 1).StaleSince
            );
        }
        server.Faults = _ => Fault.None;
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("timeout: 1s, ", ""));
        await feed.Run(next + 1);

        Feed.AssertAll(ModelServer.MmPerHour(next), feed.Weather(HourRange.From(next, 12)));
        Assert.False(feed.Status($"weather/{provider}", next + 1).Stale);
        Assert.True(feed.Status($"weather/{provider}", next + 40).Stale);
    }

    [Fact]
    public async Task Sources_JoinByPriority_AsStepsWiden()
    {
        var run = Midnight + 12;
        await using FakeProvider fine = new(new ModelServer { Published = { [run + 1] = 18 } }.Answer),
            wide = new(new ModelServer { Published = { [run] = 384 } }.Answer);
        using var feed = new Feed(
            $"{{ provider: hrrr, base_url: '{fine.Url}' }}, {{ provider: gfs, base_url: '{wide.Url}' }}"
        );
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("hours: 12", "hours: 132"));
        await feed.Run(run + 2);

        var rainMm = (await Service.Forecast(feed.Config, "s0"))
            .Select(hour => (float)hour["precipitation_mm"])
            .ToArray();
        Assert.Equal(130, rainMm.Length);
        Feed.AssertAll(ModelServer.MmPerHour(run + 1), rainMm[..17]);
        Feed.AssertAll(ModelServer.MmPerHour(run), rainMm[17..]);
    }

    [Fact]
    public async Task OpenMeteo_BridgesTheArchivesLag_SurvivesFailures_AndNeverShowsItsKey()
    {
        var now = Midnight + 10;
        var weather = new OpenMeteoServer(() => now.Start);
        await using var server = new FakeProvider(weather.Answer);
        using var feed = new Feed(
            $"{{ provider: open-meteo, base_url: '{server.Url}', api_key: s3cret, ensemble: true, history_days: 400 }}"
        );
        await feed.Run(now);

        var history = await Service.History(feed.Config, "s0");
        Assert.Equal(["observed", "forecast"], history.Select(hour => hour.Text("weather")).Distinct());
        Feed.AssertAll(0.25, feed.Weather(new(Midnight - 400 * 24, Midnight - 121)));
        Feed.AssertAll(0.5, feed.Weather(new(Midnight - 121, now + 12)));
        Feed.AssertAll(10 - 2.75, feed.Weather(new(now - 300, now + 12), Quantity.Temperature));
        Assert.Equal(
            5,
            feed.Read(
                (session, basin) => new BasinWeather(session, basin).Future(HourRange.From(now, 12), false)
            )?.MemberCount
        );
        Assert.All(server.Requests, asked => Assert.Equal("s3cret", asked["apikey"]));

        (now, weather.ForecastMm) = (now + 1, 2);
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("base_url", "timeout: 1s, base_url"));
        foreach (var fault in Failures)
        {
            server.Faults = asked => asked.Path == "/v1/ensemble" ? fault : Fault.None;
            await feed.Run(now);
            var status = feed.Status("weather/open-meteo-forecast", now);
            Assert.False(status.Stale);
            Assert.Contains("the ensemble failed", Assert.Single(status.Warnings));
            Assert.DoesNotContain("s3cret", status.Warnings[0]);
            Feed.AssertAll(2, feed.Weather(HourRange.From(now, 6)));
        }
        server.Faults = _ => Fault.None;
        await feed.Run(now);
        Feed.AssertAll(2, feed.Weather(HourRange.From(now, 6)));
        Assert.Empty(feed.Status("weather/open-meteo-forecast", now).Warnings);
    }

    [Fact]
    public async Task OpenMeteo_FinishesAHistoryThatAQuotaCutShort_AndAsksForTheChosenModel()
    {
        var now = Midnight + 10;
        await using var server = new FakeProvider(new OpenMeteoServer(() => now.Start).Answer);
        using var feed = new Feed(
            $"{{ provider: open-meteo, base_url: '{server.Url}', models: icon_d2, history_days: 30 }}"
        );
        await feed.Run(now);
        File.WriteAllText(feed.Config, File.ReadAllText(feed.Config).Replace("days: 30", "days: 1000"));

        // The middle one of three years is refused.
        var middle = $"{(now - 550 * 24).Start:yyyy-MM-dd}";
        server.Faults = asked =>
            string.CompareOrdinal(asked["start_date"], middle) < 0
            && string.CompareOrdinal(middle, asked["end_date"]) < 0
                ? Fault.TooManyRequests
                : Fault.None;
        await feed.Run(now);
        Assert.Contains("429", feed.Status("weather/open-meteo", now).Problem);
        server.Faults = _ => Fault.None;
        await feed.Run(now);

        Feed.AssertAll(0.25, feed.Weather(new(Midnight - 1000 * 24, Midnight - 121)));
        Assert.Equal(
            ["icon_d2"],
            server.Requests.Where(asked => asked.Path == "/v1/forecast").Select(asked => asked["models"]).Distinct()
        );
    }

    [Fact]
    public async Task RetryAfter_IsWaitedFor_OrKeepsUsAway()
    {
        await using var server = new FakeProvider(_ => [1]);
        var (fetcher, url) = (new HttpFetcher(TimeSpan.FromSeconds(30)), new Uri(server.Url));
        server.Faults = _ => server.Requests.Count < 3 ? Fault.TooManyRequests : Fault.None;
        Assert.Equal([1], await fetcher.Get(url, (_, body) => body, CancellationToken.None));

        (server.Faults, server.RetryAfter) = (_ => Fault.TooManyRequests, "3600");
        await Assert.ThrowsAsync<ProviderException>(() => fetcher.Get(url, (_, body) => body, CancellationToken.None));
        await Assert.ThrowsAsync<ProviderException>(() => fetcher.Get(url, (_, body) => body, CancellationToken.None));
        Assert.Equal(4, server.Requests.Count);
    }

    [Theory]
    [InlineData("thiessen")]
    [InlineData("inverse_distance")]
    [InlineData("kriging")]
    public async Task RainGauges_ShareTheBasin_AndStandInForEachOther(string method)
    {
        using var feed = new Feed(
            $"{{ provider: rain-gauges, method: {method}, path: rain.csv, stations: [{{ id: w, column: West, "
                + "lat: 47, lon: -0.6 }, { id: e, column: East, lat: 47, lon: -0.4 }] }"
        );
        feed.Folder.Write(
            "rain.csv",
            "time,West,East\n2026-03-01T00:00,2,6\n2026-03-01T01:00,,3\n2026-03-01T02:00,NA,NA\n2026-03-01T03:00,1,1\n"
        );
        await feed.Run(Midnight + 4);
        Assert.Equal([4, 3, float.NaN, 1], feed.Weather(HourRange.From(Midnight, 4)), (a, b) =>
            a.Equals(b) || Math.Abs(a - b) < 0.05
        );
    }
}
