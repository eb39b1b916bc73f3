using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Alerts;

/// <summary>Empties the outboxes, at least once for each message: in order for each receiver, and all receivers side by side.</summary>
internal sealed class OutboxDispatcher(
    Settings settings,
    Store store,
    LiveSettings subscriptions,
    ILogger<OutboxDispatcher> logger
) : BackgroundService
{
    private static readonly TimeSpan Rhythm = TimeSpan.FromSeconds(1),
        LongestWait = TimeSpan.FromHours(1),
        Patience = TimeSpan.FromDays(7);

    private readonly Dictionary<string, Task> _rounds = [];

    /// <summary>Tries everything that is owed once, whatever its back-off.</summary>
    public Task Flush(CancellationToken cancellation)
    {
        StartRounds(eager: true, cancellation);
        return Task.WhenAll(_rounds.Values);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Rhythm);
        for (var eager = true; await timer.WaitForNextTickAsync(stoppingToken); )
        {
            try
            {
                StartRounds(eager, stoppingToken);
                eager = false;
            }
            catch (Exception error) when (Store.IsTransient(error))
            {
                logger.Warning("alerts", $"the outbox cannot be read: {error.Message}");
            }
        }
    }

    private void StartRounds(bool eager, CancellationToken cancellation)
    {
        var current = subscriptions.Current;
        var owed = settings.Basins.SelectMany(basin =>
            store
                .Read(basin.Id, session => Delivery.In(session, StoreKeys.Outbox))
                .Select(delivery => (Basin: basin.Id, Delivery: delivery))
        );
        foreach (
            var queue in owed.GroupBy(item => item.Delivery.ReceiverKey)
                .Where(queue => _rounds.GetValueOrDefault(queue.Key)?.IsCompleted != false)
        )
        {
            _rounds[queue.Key] = Task.Run(
                async () =>
                {
                    foreach (var (basin, delivery) in queue.OrderBy(item => item.Delivery.Message.Time))
                    {
                        if (
                            !(eager || !(delivery.NextAttempt > TimeProvider.System.GetUtcNow()))
                            || !await Attempt(current, basin, delivery, cancellation)
                        )
                        {
                            return;
                        }
                    }
                },
                cancellation
            );
        }
    }

    /// <returns>Whether the receiver's next message may follow.</returns>
    private async Task<bool> Attempt(Settings current, string basin, Delivery delivery, CancellationToken cancellation)
    {
        // Claimed for as long as an attempt can take, so that another process leaves it alone.
        var now = TimeProvider.System.GetUtcNow();
        var claim = delivery with
        {
            Attempts = delivery.Attempts + 1,
            FirstAttempt = delivery.FirstAttempt ?? now,
            LastAttempt = now,
            NextAttempt = now + 1.5 * MessageSender.Timeout,
        };
        var claimed = store.Write(basin, session =>
        {
            var free = delivery.Reload(session)?.Attempts == delivery.Attempts;
            if (free)
            {
                claim.Save(session);
            }
            return free;
        });
        if (!claimed)
        {
            return false;
        }

        var receivers = current
            .Alerts.OrderByDescending(rule => rule.Id == delivery.Message.Rule)
            .SelectMany(rule => rule.Notify);
        var receiver = receivers.FirstOrDefault(receiver => receiver.Key == delivery.ReceiverKey);
        var problem = receiver is null
            ? "The receiver has been removed from the configuration."
            : await MessageSender.Send(delivery.Message, receiver, current.Smtp, cancellation);
        var state =
            problem is null ? DeliveryState.Sent
            : receiver is null || now - claim.FirstAttempt > Patience ? DeliveryState.Abandoned
            : DeliveryState.Pending;
        var wait = TimeSpan.FromSeconds(Math.Min(Math.Pow(2, claim.Attempts), LongestWait.TotalSeconds));
        store.Write(
            basin,
            (
                claim with
                {
                    State = state,
                    Problem = problem,
                    NextAttempt = state == DeliveryState.Pending ? TimeProvider.System.GetUtcNow() + wait : null,
                }
            ).Save
        );
        if (problem is not null && (problem != delivery.Problem || state == DeliveryState.Abandoned))
        {
            logger.Warning(
                basin,
                $"a message to {delivery.Receiver} is {(state == DeliveryState.Pending ? "kept for another try" : "abandoned")}: {problem}"
            );
        }
        return state != DeliveryState.Pending;
    }
}
