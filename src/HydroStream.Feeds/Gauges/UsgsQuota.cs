using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Gauges;

/// <summary>Counts the requests that all gauges make to the USGS, and holds back those beyond its quota.</summary>
internal sealed class UsgsQuota
{
    private const int PerHourWithoutKey = 50;
    private const int PerHourWithKey = 1000;

    private readonly Dictionary<string, List<DateTimeOffset>> _requestsByKey = [];
    private readonly Lock _lock = new();

    public static int RequestsPerHour(string? apiKey) => apiKey is null ? PerHourWithoutKey : PerHourWithKey;

    /// <summary>Books one request.</summary>
    /// <exception cref="ProviderException">The last hour's requests have used up the quota.</exception>
    public void Spend(string? apiKey, DateTimeOffset now)
    {
        lock (_lock)
        {
            var account = apiKey ?? "";
            _requestsByKey.TryAdd(account, []);
            var requests = _requestsByKey[account];
            requests.RemoveAll(time => now - time >= TimeSpan.FromHours(1));
            if (requests.Count >= RequestsPerHour(apiKey))
            {
                throw new ProviderException(
                    $"the USGS allows {RequestsPerHour(apiKey)} requests an hour, and they are used up. "
                        + "The gauge is read later. If this recurs, set `api_key:` (it is free) or a longer `every:`."
                );
            }
            requests.Add(now);
        }
    }
}
