using System.Collections.Concurrent;
using HydroStream.Feeds.Tables;

namespace HydroStream.Pipeline.Ingest;

/// <summary>
/// Lets the basins of one market share a reply, since its provider answers only two requests a minute.
/// </summary>
internal sealed class SharedReplies
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<Uri, Reply> _replies = new();

    public async Task<TimeSeriesTable> Get(Uri url, DateTimeOffset now, Func<Task<TimeSeriesTable>> fetch)
    {
        foreach (var old in _replies.Where(entry => (now - entry.Value.AskedAt).Duration() > KeptFor))
        {
            _replies.TryRemove(old);
        }
        var reply = _replies.GetOrAdd(url, _ => new Reply(now, new Lazy<Task<TimeSeriesTable>>(fetch)));
        try
        {
            return await reply.Table.Value;
        }
        catch
        {
            _replies.TryRemove(KeyValuePair.Create(url, reply));
            throw;
        }
    }

    private sealed record Reply(DateTimeOffset AskedAt, Lazy<Task<TimeSeriesTable>> Table);
}
