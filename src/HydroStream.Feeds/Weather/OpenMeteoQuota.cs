using System.Collections.Concurrent;
using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Weather;

/// <summary>Shares one Open-Meteo account among all basins: forecasts first, then ensembles, then history.</summary>
/// <param name="hasApiKey">Without a key, the service refuses a client that makes several requests at once.</param>
/// <param name="isFreeService">Whether the free service's published limits apply.</param>
internal sealed class OpenMeteoQuota(bool hasApiKey, bool isFreeService)
{
    private const int MaxRequestsWithKey = 4;
    private const int MaxFruitlessWaits = 2;
    private const long RanksPerService = 1000;

    /// <summary>The free service allows 5,000 calls an hour and 10,000 a day. The rest is kept for forecasts.</summary>
    private const double ArchiveCallsPerHour = 3500;
    private const double ArchiveCallsPerDay = 5000;

    /// <summary>It allows 600 calls a minute, which the distant past must not take from forecasts.</summary>
    private const double ArchiveCallsPerMinute = 450;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(70);

    private readonly RequestQueue _queue = new(hasApiKey ? MaxRequestsWithKey : 1);
    private readonly ConcurrentDictionary<OpenMeteoService, Refusal> _refusals = new();

    /// <summary>The newest year is never put off, because the forecast starts from it.</summary>
    private readonly CallBudget[] _archiveBudgets = isFreeService
        ?
        [
            new(TimeSpan.FromMinutes(1), ArchiveCallsPerMinute, fromYearsBack: OpenMeteoRequest.RecentYears),
            new(TimeSpan.FromHours(1), ArchiveCallsPerHour, fromYearsBack: 1),
            new(TimeSpan.FromDays(1), ArchiveCallsPerDay, fromYearsBack: 1),
        ]
        : [];

    /// <summary>The provider clears its counters by real time, whatever time a run is made for.</summary>
    public TimeProvider RealTime { get; init; } = TimeProvider.System;

    /// <summary>Sends a request when its turn comes, unless the quota is known to be used up.</summary>
    public async Task<T> Send<T>(OpenMeteoRequest request, Func<Task<T>> send, CancellationToken cancellation)
    {
        var rank = (long)request.Service * RanksPerService + request.YearsBack;
        while (true)
        {
            try
            {
                return await _queue.Run(rank, () => SendNow(request, send), cancellation);
            }
            catch (ProviderException refused) when (IsWorthWaiting(request, refused))
            {
                await Task.Delay(refused.RetryAfter.GetValueOrDefault(), cancellation);
            }
        }
    }

    /// <summary>Counters clear on the full minute, on the full hour and at midnight UTC.</summary>
    private static DateTimeOffset EndOfPeriod(DateTimeOffset time, TimeSpan period) =>
        time.AddTicks(period.Ticks - time.UtcTicks % period.Ticks);

    /// <summary>The less urgent services come back later, so that forecasts have the new quota first.</summary>
    private static TimeSpan DelayAfterClearing(OpenMeteoService service) =>
        service switch
        {
            OpenMeteoService.Forecast => TimeSpan.FromSeconds(1),
            OpenMeteoService.Ensemble => TimeSpan.FromSeconds(3),
            _ => TimeSpan.FromSeconds(6),
        };

    private async Task<T> SendNow<T>(OpenMeteoRequest request, Func<Task<T>> send)
    {
        if (FindPause(request) is { } pause)
        {
            throw pause;
        }
        ThrowIfOverBudget(request);
        try
        {
            var reply = await send();
            _refusals.TryRemove(request.Service, out _);
            Array.ForEach(_archiveBudgets, budget => budget.Spend(request.ArchiveCalls, RealTime.GetUtcNow()));
            return reply;
        }
        catch (ProviderException failure) when (failure.QuotaPeriod is { } period)
        {
            var countBefore = _refusals.GetValueOrDefault(request.Service)?.CountInARow ?? 0;
            _refusals[request.Service] = new Refusal(failure.Message, RealTime.GetUtcNow(), period, countBefore + 1);
            throw FindPause(request) ?? failure;
        }
    }

    /// <summary>A refused forecast holds everything back. Any other refusal holds back only its own service.</summary>
    private IEnumerable<Refusal> RefusalsThatHold(OpenMeteoRequest request) =>
        _refusals
            .Where(entry => entry.Key == request.Service || entry.Key == OpenMeteoService.Forecast)
            .Select(entry => entry.Value)
            .Where(refusal => refusal.HoldsUntil(request) > RealTime.GetUtcNow());

    private ProviderException? FindPause(OpenMeteoRequest request)
    {
        if (RefusalsThatHold(request).MaxBy(refusal => refusal.HoldsUntil(request)) is not { } longest)
        {
            return null;
        }
        var remaining = longest.HoldsUntil(request) - RealTime.GetUtcNow();
        return new ProviderException(longest.Message, retryAfter: new[] { remaining, TimeSpan.Zero }.Max())
        {
            QuotaPeriod = longest.Period,
        };
    }

    private bool IsWorthWaiting(OpenMeteoRequest request, ProviderException failure)
    {
        var clearsSoon = failure.QuotaPeriod is not null && failure.RetryAfter <= LongestWait;
        var hasWaitedInVain = RefusalsThatHold(request).Any(refusal => refusal.CountInARow > MaxFruitlessWaits);
        return request.WaitsForQuota && clearsSoon && !hasWaitedInVain;
    }

    private void ThrowIfOverBudget(OpenMeteoRequest request)
    {
        var now = RealTime.GetUtcNow();
        var usedUp = Array.FindLast(_archiveBudgets, budget => budget.PutsOff(request, now));
        if (usedUp is not null)
        {
            throw new ProviderException(
                "older years are put off, to keep the rest of Open-Meteo's free quota for forecasts. "
                    + "They are fetched when the quota clears; an `api_key` lifts the limit.",
                retryAfter: usedUp.End - now + DelayAfterClearing(request.Service)
            );
        }
    }

    /// <summary>The provider's word that the quota of a minute, an hour or a day is used up.</summary>
    private sealed record Refusal(string Message, DateTimeOffset At, TimeSpan Period, int CountInARow)
    {
        public DateTimeOffset HoldsUntil(OpenMeteoRequest request)
        {
            var cleared = EndOfPeriod(At, Period) + DelayAfterClearing(request.Service);
            return new[] { cleared, At + request.LongestPause }.Min();
        }
    }

    /// <summary>Counts the calls made in the present minute, hour or day.</summary>
    private sealed class CallBudget(TimeSpan period, double maxCalls, int fromYearsBack)
    {
        private double _calls;

        public DateTimeOffset End { get; private set; }

        public bool PutsOff(OpenMeteoRequest request, DateTimeOffset now) =>
            request.YearsBack >= fromYearsBack && now < End && _calls >= maxCalls;

        public void Spend(double calls, DateTimeOffset now)
        {
            if (now >= End)
            {
                End = EndOfPeriod(now, period);
                _calls = 0;
            }
            _calls += calls;
        }
    }
}
