using HydroStream.Feeds.Http;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting;
using HydroStream.Pipeline.Scheduling;

namespace HydroStream.Tests.Pipeline;

public sealed class PullRetryTests
{
    private static readonly TimeSpan SixHours = TimeSpan.FromHours(6);
    private static readonly OpenMeteoRequest Forecast = new(OpenMeteoService.Forecast, SixHours, WaitsForQuota: false);
    private static readonly OpenMeteoRequest Archive = Forecast with { Service = OpenMeteoService.Archive };

    private readonly ManualTimeProvider _clock = new(DateTimeOffset.Parse("2026-03-01T22:40:20Z"));

    [Theory]
    [InlineData(1, 0, 21_600, 15)]
    [InlineData(3, 0, 21_600, 60)]
    [InlineData(500, 0, 21_600, 900)]
    [InlineData(3, 0, 1, 1)]
    [InlineData(1, 3000, 21_600, 3000)]
    [InlineData(1, 3000, 900, 900)]
    [InlineData(9, 2, 900, 60)]
    public void TheWait_Doubles_HeedsTheProvider_AndNeverExceedsEvery(int failures, int askedS, int everyS, int waitS)
    {
        var failure = new ProviderException("refused", retryAfter: TimeSpan.FromSeconds(askedS));
        Assert.Equal(waitS, PullRetry.Wait(failures, failure, TimeSpan.FromSeconds(everyS)).TotalSeconds);
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(60, 19 * 60 + 40)]
    [InlineData(1440, 79 * 60 + 40)]
    public async Task ARefusedForecast_HoldsAllUntilTheQuotaClears_AndComesBackFirst(int periodMinutes, int leftS)
    {
        var quota = new OpenMeteoQuota(hasApiKey: false, isFreeService: true) { RealTime = _clock };
        var refusal = new ProviderException("refused") { QuotaPeriod = TimeSpan.FromMinutes(periodMinutes) };
        var forecast = await Assert.ThrowsAsync<ProviderException>(() =>
            quota.Send(Forecast, () => Task.FromException<bool>(refusal), CancellationToken.None)
        );
        var archive = await Assert.ThrowsAsync<ProviderException>(() => Send(quota, Archive));
        Assert.Equal(leftS + 1, forecast.RetryAfter?.TotalSeconds);
        Assert.Equal(leftS + 6, archive.RetryAfter?.TotalSeconds);

        _clock.Set(_clock.GetUtcNow().AddSeconds(leftS + 1));
        Assert.True(await Send(quota, Forecast));
    }

    [Fact]
    public async Task OlderYears_LeavePartOfTheFreeQuotaToForecasts()
    {
        var quota = new OpenMeteoQuota(hasApiKey: false, isFreeService: true) { RealTime = _clock };
        var older = Archive with { YearsBack = 1, ArchiveCalls = 3500 };
        await Send(quota, older);

        await Assert.ThrowsAsync<ProviderException>(() => Send(quota, older));
        Assert.True(await Send(quota, Forecast));
        Assert.True(await Send(quota, Archive));
        _clock.Set(_clock.GetUtcNow().AddHours(1));
        Assert.True(await Send(quota, older));
    }

    [Fact]
    public async Task TheDistantPast_LeavesPartOfEachMinutesQuota()
    {
        var quota = new OpenMeteoQuota(hasApiKey: false, isFreeService: true) { RealTime = _clock };
        var distant = Archive with { YearsBack = 3, ArchiveCalls = 450 };
        await Send(quota, distant);

        await Assert.ThrowsAsync<ProviderException>(() => Send(quota, distant));
        Assert.True(await Send(quota, Forecast));
        Assert.True(await Send(quota, Archive with { YearsBack = 2 }));
        _clock.Set(_clock.GetUtcNow().AddMinutes(1));
        Assert.True(await Send(quota, distant));
    }

    [Fact]
    public async Task WaitingRequests_GoForecastsFirst_ThenTheNewestYears()
    {
        var quota = new OpenMeteoQuota(hasApiKey: false, isFreeService: false) { RealTime = _clock };
        var reply = new TaskCompletionSource<bool>();
        var running = quota.Send(Archive, () => reply.Task, CancellationToken.None);
        OpenMeteoRequest[] requests = [Archive with { YearsBack = 2 }, Archive, Forecast];
        var sent = new List<OpenMeteoRequest>();
        Task<bool> Record(OpenMeteoRequest request)
        {
            sent.Add(request);
            return Task.FromResult(true);
        }

        var waiting = Array.ConvertAll(requests, request =>
            quota.Send(request, () => Record(request), CancellationToken.None)
        );
        reply.SetResult(true);
        await Task.WhenAll([running, .. waiting]);
        Assert.Equal(Enumerable.Reverse(requests), sent);
    }

    private static Task<bool> Send(OpenMeteoQuota quota, OpenMeteoRequest request) =>
        quota.Send(request, () => Task.FromResult(true), CancellationToken.None);
}
