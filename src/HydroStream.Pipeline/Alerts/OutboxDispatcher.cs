using System.Collections.Concurrent;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Schedules;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Alerts;

/// <summary>
/// Sends each message in the outboxes at least once. A receiver gets its messages in order, and different receivers are
/// served concurrently.
/// </summary>
internal sealed class OutboxDispatcher(Store store, LiveSettings liveSettings, ILogger<OutboxDispatcher> logger)
    : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromHours(1);
    private static readonly TimeSpan AbandonAfter = TimeSpan.FromDays(7);

    /// <summary>
    /// A message is claimed for longer than an attempt can take, so that other processes leave it alone.
    /// </summary>
    private static readonly TimeSpan ClaimDuration = 1.5 * MessageSender.Timeout;

    private readonly Dictionary<string, Task> _sendingByReceiver = [];

    /// <summary>Outcomes that the store has not taken yet. Without them, a sent message would be sent again.</summary>
    private readonly ConcurrentDictionary<string, OutboxItem> _unsavedByReceiver = new();

    private string? _lastLoggedProblem;

    /// <summary>Tries every pending message once, whatever its back-off.</summary>
    public Task Flush(CancellationToken cancellation)
    {
        StartSending(ignoreBackoff: true, cancellation);
        return Task.WhenAll(_sendingByReceiver.Values);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval);
        var isFirstPoll = true;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                StartSending(ignoreBackoff: isFirstPoll, stoppingToken);
                isFirstPoll = false;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogOnce(error);
            }
        }
    }

    /// <summary>The outbox is tried every second, so an error is logged only when it differs from the last.</summary>
    private void LogOnce(Exception error)
    {
        // A store that cannot be written is logged in one place for the whole process.
        if (Store.IsUnwritable(error) || error.Message == _lastLoggedProblem)
        {
            return;
        }
        _lastLoggedProblem = error.Message;
        if (Store.IsTransient(error))
        {
            logger.Warning("alerts", $"the outbox waits for the store: {error.Message}");
            return;
        }
        logger.Failure("alerts", "the outbox", error);
    }

    private void CollectFinishedSending()
    {
        foreach (var (receiverKey, sending) in _sendingByReceiver.Where(entry => entry.Value.IsCompleted).ToList())
        {
            _sendingByReceiver.Remove(receiverKey);
            if (sending.Exception?.InnerException is { } error)
            {
                LogOnce(error);
            }
        }
    }

    private void StartSending(bool ignoreBackoff, CancellationToken cancellation)
    {
        CollectFinishedSending();
        var current = liveSettings.Current;
        var pending = current.Basins.SelectMany(basin => ReadOutbox(basin.Id));
        foreach (var queue in pending.GroupBy(item => item.Delivery.ReceiverKey))
        {
            if (!_sendingByReceiver.ContainsKey(queue.Key))
            {
                _sendingByReceiver[queue.Key] = Task.Run(
                    () => SendInOrder(current, queue, ignoreBackoff, cancellation),
                    cancellation
                );
            }
        }
    }

    private IEnumerable<OutboxItem> ReadOutbox(string basinId)
    {
        var deliveries = store.Read(basinId, session => Delivery.In(session, StoreKeys.Outbox));
        return deliveries.Select(delivery => new OutboxItem(basinId, delivery));
    }

    /// <summary>Sends one receiver's messages, and stops at the first that has to wait.</summary>
    private async Task SendInOrder(
        Settings current,
        IEnumerable<OutboxItem> queue,
        bool ignoreBackoff,
        CancellationToken cancellation
    )
    {
        foreach (var (basinId, delivery) in queue.OrderBy(item => item.Delivery.Message.Time))
        {
            if (_unsavedByReceiver.TryGetValue(delivery.ReceiverKey, out var unsaved))
            {
                // This queue was read before the outcome was saved, so the rest is left to the next poll.
                SaveOutcome(unsaved);
                return;
            }
            var isBackingOff = delivery.NextAttempt > TimeProvider.System.GetUtcNow();
            if (isBackingOff && !ignoreBackoff)
            {
                return;
            }
            var isFinished = await Attempt(current, basinId, delivery, cancellation);
            if (!isFinished)
            {
                return;
            }
        }
    }

    /// <returns>Whether the message was sent or abandoned, so that the receiver's next one may follow.</returns>
    private async Task<bool> Attempt(
        Settings current,
        string basinId,
        Delivery delivery,
        CancellationToken cancellation
    )
    {
        var now = TimeProvider.System.GetUtcNow();
        var claim = TryClaim(basinId, delivery, now);
        if (claim is null)
        {
            return false;
        }

        var receiver = FindReceiver(current, delivery);
        var failure = receiver is null
            ? new SendFailure("The receiver has been removed from the configuration.", IsFinal: true)
            : await MessageSender.Send(delivery.Message, receiver, current.Smtp, cancellation);
        var problem = failure?.Problem;
        var mayRetry = failure is { IsFinal: false } && now - claim.FirstAttempt <= AbandonAfter;
        var outcome = Outcome(claim, problem, mayRetry);
        SaveOutcome(new OutboxItem(basinId, outcome));

        var isAbandoned = outcome.State == DeliveryState.Abandoned;
        var isNewProblem = problem is not null && problem != delivery.Problem;
        if (isAbandoned || isNewProblem)
        {
            var fate = isAbandoned ? "abandoned" : "kept for another try";
            logger.Warning(basinId, $"a message to {delivery.Receiver} is {fate}: {problem}");
        }
        return outcome.State != DeliveryState.Pending;
    }

    private void SaveOutcome(OutboxItem item)
    {
        var outcome = item.Delivery;
        _unsavedByReceiver[outcome.ReceiverKey] = item;
        store.Write(item.BasinId, session =>
        {
            // While the store refused the outcome, the claim may have run out and passed to another process.
            var storedAttempts = outcome.Reload(session)?.Attempts;
            var isStillOurs = storedAttempts == outcome.Attempts;
            if (isStillOurs || (storedAttempts is not null && outcome.State == DeliveryState.Sent))
            {
                outcome.Save(session);
            }
        });
        _unsavedByReceiver.TryRemove(outcome.ReceiverKey, out _);
    }

    /// <returns>The delivery with this attempt counted; null if another process has taken it.</returns>
    private Delivery? TryClaim(string basinId, Delivery delivery, DateTimeOffset now)
    {
        var claim = delivery with
        {
            Attempts = delivery.Attempts + 1,
            FirstAttempt = delivery.FirstAttempt ?? now,
            LastAttempt = now,
            NextAttempt = now + ClaimDuration,
        };
        var isClaimed = store.Write(basinId, session =>
        {
            var isFree = delivery.Reload(session)?.Attempts == delivery.Attempts;
            if (isFree)
            {
                claim.Save(session);
            }
            return isFree;
        });
        return isClaimed ? claim : null;
    }

    /// <summary>Several rules may name the receiver. The rule that raised the message is searched first.</summary>
    private static ReceiverSettings? FindReceiver(Settings current, Delivery delivery)
    {
        var rules = current.Alerts.OrderByDescending(rule => rule.Id == delivery.Message.Rule);
        var ofRules = rules.SelectMany(rule => rule.Notify);
        var ofSchedules = current
            .Schedules.OrderByDescending(schedule => schedule.Id == delivery.Message.Rule)
            .SelectMany(schedule => schedule.Notify);
        var receivers = delivery.Message.Step == DailySchedules.Step ? ofSchedules : ofRules;
        return receivers.FirstOrDefault(receiver => receiver.Key == delivery.ReceiverKey);
    }

    private static Delivery Outcome(Delivery claim, string? problem, bool mayRetry)
    {
        if (problem is null)
        {
            return claim with { State = DeliveryState.Sent, Problem = null, NextAttempt = null };
        }
        if (!mayRetry)
        {
            return claim with { State = DeliveryState.Abandoned, Problem = problem, NextAttempt = null };
        }
        var backoff = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, claim.Attempts), MaxBackoff.TotalSeconds));
        return claim with
        {
            State = DeliveryState.Pending,
            Problem = problem,
            NextAttempt = TimeProvider.System.GetUtcNow() + backoff,
        };
    }

    private sealed record OutboxItem(string BasinId, Delivery Delivery);
}
