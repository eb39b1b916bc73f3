using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using HydroStream.Storage;
using Microsoft.Extensions.Hosting;

namespace HydroStream.Api;

/// <summary>
/// Tells open pages of new results. It polls the store, once for all pages, so it works whichever process made them.
/// </summary>
internal sealed class ChangeNotifier(Store store, IHostApplicationLifetime lifetime)
{
    private const int PollMs = 500;
    private const int PollsPerTick = 30;

    private readonly Lock _lock = new();
    private long _lastPollMs = -PollMs;
    private long _progress;

    public async IAsyncEnumerable<SseItem<long>> Subscribe([EnumeratorCancellation] CancellationToken cancellation)
    {
        long? lastSent = null;
        for (var polls = 1; !lifetime.ApplicationStopping.IsCancellationRequested; polls++)
        {
            var progress = Progress();
            var hasChanged = progress != lastSent;
            if (hasChanged || polls % PollsPerTick == 0)
            {
                yield return new SseItem<long>(progress, hasChanged ? "change" : "tick");
            }
            lastSent = progress;
            await Task.Delay(PollMs, cancellation);
        }
    }

    private long Progress()
    {
        lock (_lock)
        {
            if (Environment.TickCount64 - _lastPollMs >= PollMs)
            {
                var nowMs = Environment.TickCount64;
                _progress = store.Progress();
                _lastPollMs = nowMs;
            }
            return _progress;
        }
    }
}
