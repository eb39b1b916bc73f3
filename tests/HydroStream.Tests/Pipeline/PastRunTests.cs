using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class PastRunTests : IAsyncDisposable
{
    private const string Rain = "weather/open-meteo-forecast/precipitation";

    private static readonly Hour Start = Service.At("2024-06-01T00:00Z");
    private static readonly Hour Now = Start + 200 * Hour.PerDay;

    private readonly FakeProvider _server;
    private readonly Feed _feed;

    public PastRunTests()
    {
        var live = new OpenMeteoServer(() => Now.Start);
        _server = new FakeProvider(asked => asked["run"].Length > 0 ? PastRun(asked) : live.Answer(asked))
        {
            Refusal = asked => asked["run"] == "2024-06-03T00:00" ? "The requested model run is not available" : null,
        };
        _feed = new Feed(
            "{ provider: table, path: observed.csv }, "
                + $"{{ provider: open-meteo, role: forecast, base_url: '{_server.Url}', api_key: secret }}",
            "{ id: g, path: observed.csv }"
        );
        var days = Enumerable.Range(-20, 230).Select(day => $"{Start.Start.AddDays(day):yyyy-MM-dd},3,9,1.{day + 30}");
        _feed.Folder.Write("observed.csv", string.Join('\n', ["date,rain_mm,temperature_c,flow_m3s", .. days]));
    }

    private List<Asked> RunRequests => [.. _server.Requests.Where(asked => asked["run"].Length > 0)];

    public async ValueTask DisposeAsync()
    {
        _feed.Dispose();
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task PastRuns_AreKnownSixHoursAfterTheirStart_AndOutliveRetention_AndAreFetchedOnce()
    {
        await Fetch(HourRange.From(Start + 6, 3 * Hour.PerDay));
        await _feed.Run(Now);
        await Fetch(HourRange.From(Start + 6, 3 * Hour.PerDay));

        Assert.Equal(["06-01", "06-02", "06-03", "06-03"], RunRequests.Select(asked => asked["run"][5..10]));
        Assert.All(RunRequests, asked =>
            Assert.Equal(("ecmwf_ifs", "1500", "secret"), (asked["models"], asked["elevation"], asked["apikey"]))
        );
        Assert.Equal(
            [Start + 6, Start + 30, Now],
            _feed.Read((session, _) => session.Runs.Starts(Rain, HourRange.All))
        );
        Assert.Equal([1, 2], [RainKnownAt(Start + 29), RainKnownAt(Start + 30)]);
    }

    [Fact]
    public async Task PastRuns_NeitherReplaceALiveRun_NorMakeTheSourceLookFresh()
    {
        await _feed.Pull(Now - 42);
        await Fetch(new HourRange(Now - 42, Now));

        Assert.Equal(["2024-12-17T00:00"], RunRequests.Select(asked => asked["run"]));
        Assert.Equal(0.5, RainKnownAt(Now - 42), 1e-3);
        Assert.Equal(
            Now - 42,
            _feed.Read((session, _) => new WeatherArchive(session, "open-meteo-forecast").NewestRun())
        );
    }

    [Fact]
    public async Task Hindcast_OffersToFetchRuns_AndThenScoresThem()
    {
        string[] hindcast =
        [
            "hindcast",
            _feed.Config,
            "--from",
            "2024-06-01",
            "--to",
            "2024-06-06",
            "--out",
            _feed.Folder["out"],
        ];
        var without = (await App.Run(hindcast)).Succeeded();
        var with = (await App.Run([.. hindcast, "--fetch-runs"])).Succeeded();

        Assert.Contains("Add --fetch-runs", without.Errors);
        Assert.Contains("6 days: 5 fetched, 0 already stored, 1 missing", with.Errors);
        Assert.DoesNotContain("had perfect weather", with.Errors);
    }

    [Fact]
    public async Task APeriodBeforeTheArchive_OrABasinWithoutTheSource_IsRefused()
    {
        var early = await Assert.ThrowsAsync<InputException>(() => Fetch(HourRange.From(Start - Hour.PerYear, 100)));
        File.WriteAllText(_feed.Config, File.ReadAllText(_feed.Config).Replace("role: forecast", "role: observed"));
        var lacking = await Assert.ThrowsAsync<InputException>(() => Fetch(HourRange.From(Start, 100)));

        Assert.Contains("begin on 2024-03-14", early.Message);
        Assert.Contains("no Open-Meteo forecast", lacking.Message);
        Assert.Empty(_server.Requests);
    }

    /// <summary>The run of the first of a month rains 1 mm an hour, that of the second 2, and so on.</summary>
    private static byte[]? PastRun(Asked asked)
    {
        var start = DateTimeOffset.Parse($"{asked["run"]}Z");
        var query = asked.Query.ToDictionary();
        query["past_days"] = "0";
        var server = new OpenMeteoServer(() => start) { ForecastMm = start.Day };
        return server.Answer(asked with { Query = new QueryCollection(query) });
    }

    private async Task Fetch(HourRange period)
    {
        await using var services = Cli.BuildOfflineServices(
            Settings.Load(_feed.Config),
            new ManualTimeProvider(Now.Start)
        );
        var basin = services.GetRequiredService<BasinCatalog>().Prepare().Ready[0];
        await PastRunFetching.Run(services, basin, period, CancellationToken.None);
    }

    private float RainKnownAt(Hour time) =>
        _feed.Read(
            (session, basin) =>
                new BasinWeather(session, basin)
                    .AsPublishedBy(time, HourRange.From(time, 12))!
                    .ReadMember(0)
                    .Forcing.PrecipitationMm[time + 6]
        );
}
