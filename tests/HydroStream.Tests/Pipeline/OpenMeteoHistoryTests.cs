using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Pipeline;

[Slow]
public sealed class OpenMeteoHistoryTests : IAsyncDisposable
{
    private const string Part = "weather/open-meteo";

    private readonly OpenMeteoServer _weather;
    private readonly FakeProvider _server;
    private Hour _now = Service.At("2026-03-01T10:00Z");

    public OpenMeteoHistoryTests()
    {
        _weather = new OpenMeteoServer(() => _now.Start);
        _server = new FakeProvider(_weather.Answer);
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task TheArchivesLag_IsBridged_AndThenReplaced()
    {
        using var feed = CreateFeed("history_days: 30");
        var lag = new HourRange(_now - 5 * Hour.PerDay, _now);
        await feed.Pull(_now);
        Assert.Equal(["", "era5_seamless"], _server.Requests.Select(asked => asked["models"]));
        Assert.DoesNotContain(float.NaN, feed.Weather(lag with { Start = _now - 30 * Hour.PerDay }));
        Feed.AssertAll(0.5, feed.Weather(lag));
        Assert.False(feed.Status(Part, _now).Stale);
        Assert.Empty(feed.Warnings(Part));

        _now += 6 * Hour.PerDay;
        await feed.Pull(_now);
        Feed.AssertAll(0.25, feed.Weather(lag));
    }

    /// <summary>Format 2 recorded the place with no model, and format 1 recorded neither.</summary>
    [Theory]
    [InlineData("47.0000 -0.5000 36 1500 ")]
    [InlineData(null)]
    public async Task AnEarlierVersionsHistory_StaysUntilItIsReplaced(string? placeSignature)
    {
        using var feed = CreateFeed("history_days: 30, role: observed");
        var stored = new HourRange(_now - 30 * Hour.PerDay, _now - 6 * Hour.PerDay);
        await feed.Pull(_now);
        await using (var services = Cli.BuildOfflineServices(Settings.Load(feed.Config)))
        {
            var store = services.GetRequiredService<Store>();
            var state = store.Read("b0", session => session.Documents.Get<SourceState>(StoreKeys.Source(Part)))!;
            var earlier = state with { PlaceSignature = placeSignature };
            store.Write("b0", session => session.Documents.Put(StoreKeys.Source(Part), earlier));
        }

        _weather.ArchiveMm = 1;
        _server.UsedUpQuota = _ => "Daily";
        await feed.Pull(_now);
        Feed.AssertAll(0.25, feed.Weather(stored));

        _server.UsedUpQuota = _ => null;
        await feed.Pull(_now);
        Feed.AssertAll(1, feed.Weather(stored));
        Assert.Empty(feed.Warnings(Part));
    }

    [Fact]
    public async Task TwentyYearsAreFetched_AndAQuotaOnTheOldOnesIsOnlyAWarning()
    {
        using var feed = CreateFeed("role: observed");
        _server.UsedUpQuota = _ => _server.Requests.Count > 5 ? "Minutely" : null;
        await feed.Pull(_now);
        Assert.Equal(6, _server.Requests.Count);
        Assert.Equal(2021, FirstYear(feed));
        Assert.Null(feed.Status(Part, _now).Problem);
        Assert.Contains("not complete yet", Assert.Single(feed.Warnings(Part)));

        _server.UsedUpQuota = _ => null;
        await feed.Pull(_now);
        Assert.Equal(2006, FirstYear(feed));
        Assert.Empty(feed.Warnings(Part));
    }

    [Fact]
    public async Task TheService_StartsOnThreeYears_AndThenFetchesTheRest()
    {
        using var feed = CreateFeed("history_days: 1400");
        bool? hadResults = null;
        _server.Faults = asked =>
        {
            if (asked["start_date"].StartsWith("2022", StringComparison.Ordinal))
            {
                hadResults ??= feed.Read((session, _) => FlowProgress.Of(session)) is not null;
            }
            return Fault.None;
        };

        using var stop = new CancellationTokenSource();
        var options = new ServeOptions("http://127.0.0.1:0");
        var clock = new ManualTimeProvider(_now.Start);
        var service = ServeCommand.Serve(Settings.Load(feed.Config), clock, options, stop.Token);
        try
        {
            await App.Until(() => service.IsCompleted || hadResults is not null);
        }
        finally
        {
            await stop.CancelAsync();
            await service;
        }
        Assert.True(hadResults);
    }

    private static int FirstYear(Feed feed) =>
        feed.Read((session, _) => session.Series.Extent($"{Part}/precipitation")).Start.Start.Year;

    private Feed CreateFeed(string keys) => new($"{{ provider: open-meteo, base_url: '{_server.Url}', {keys} }}");
}
