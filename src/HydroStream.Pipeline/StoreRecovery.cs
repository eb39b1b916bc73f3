using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline;

/// <summary>
/// Sees a process through a time when the store is full or read-only. It logs the cause, keeps the refused work, and
/// does that work when the store takes writes again.
/// </summary>
internal sealed class StoreRecovery(Settings settings, Store store, ILogger<StoreRecovery> logger) : BackgroundService
{
    /// <summary>The name of the store in the log.</summary>
    private const string Part = "store";

    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SharedCheckInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(15);

    /// <summary>The sweep and the outbox try again by themselves, and both do so within this time.</summary>
    private static readonly TimeSpan QuietBeforeAllClear = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, PostponedWork> _postponed = new();
    private StoreUnwritableException? _lastRefusal;
    private DateTimeOffset _lastRefusalAt;
    private DateTimeOffset _lastCheckAt;
    private DateTimeOffset? _loggedAt;

    /// <summary>Does some work now, or later if the store refuses it. Work that already waits is skipped.</summary>
    public async Task RunOrPostpone(
        string name,
        Func<CancellationToken, Task> work,
        bool asksProvider,
        CancellationToken cancellation
    )
    {
        if (_postponed.ContainsKey(name))
        {
            return;
        }
        try
        {
            await work(cancellation);
        }
        catch (Exception error) when (Store.IsUnwritable(error))
        {
            store.NoteRefusal(error);
            Postpone(name, work, asksProvider);
        }
    }

    /// <summary>Keeps work that the store has refused, once for each name.</summary>
    public void Postpone(string name, Func<CancellationToken, Task> work, bool asksProvider) =>
        _postponed.TryAdd(name, new PostponedWork(work, asksProvider));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval);
        try
        {
            while (await timer.WaitForNextTickAsync(stoppingToken))
            {
                Poll(stoppingToken);
            }
        }
        finally
        {
            await Task.WhenAll(_postponed.Values.Select(work => work.LastTry));
        }
    }

    private void Poll(CancellationToken cancellation)
    {
        var now = TimeProvider.System.GetUtcNow();
        LogRefusal(now);

        // A shared schedule lives in the store. When that is full no job starts, so no work would meet the refusal.
        var isRoutineCheckDue = settings.StoreIsShared && now - _lastCheckAt >= SharedCheckInterval;
        var isInTrouble = store.Refusal is not null || !_postponed.IsEmpty;
        if (!isInTrouble && !isRoutineCheckDue)
        {
            return;
        }
        _lastCheckAt = now;
        if (!TakesWrites())
        {
            return;
        }
        foreach (var (name, work) in _postponed.Where(entry => entry.Value.IsDue))
        {
            work.LastTry = Task.Run(() => TryAgain(name, work, cancellation), CancellationToken.None);
        }
        if (_postponed.IsEmpty && _lastRefusal is not null && now - _lastRefusalAt >= QuietBeforeAllClear)
        {
            store.ClearRefusal(_lastRefusal);
        }
    }

    private void LogRefusal(DateTimeOffset now)
    {
        var refusal = store.Refusal;
        if (refusal != _lastRefusal)
        {
            _lastRefusal = refusal;
            _lastRefusalAt = now;
        }
        if (refusal is null && _loggedAt is not null)
        {
            _loggedAt = null;
            logger.Progress(Part, "it can be written again, and the work that waited is done");
        }
        if (refusal is not null && (_loggedAt is null || now - _loggedAt >= ReminderInterval))
        {
            _loggedAt = now;
            logger.Problem(Part, refusal.Message);
        }
    }

    private bool TakesWrites()
    {
        try
        {
            store.CheckWritable();
            return true;
        }
        catch (Exception error) when (Store.IsTransient(error))
        {
            return false;
        }
        catch (Exception error)
        {
            // The check is only a shortcut. The work itself will show whether the store takes it.
            logger.Failure(Part, "the check of writing", error);
            return true;
        }
    }

    private async Task TryAgain(string name, PostponedWork work, CancellationToken cancellation)
    {
        try
        {
            await work.Run(cancellation);
        }
        catch (Exception error) when (Store.IsTransient(error) || cancellation.IsCancellationRequested)
        {
            work.BackOff();
            return;
        }
        catch (Exception error)
        {
            logger.Failure(Part, name, error);
        }
        _postponed.TryRemove(name, out _);
    }
}
