using HydroStream.Configuration;
using HydroStream.Forecasting.Freshness;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydroStream.Pipeline.Bus;

/// <summary>A stage's queue: the messages that wait in it, and those in its error queue.</summary>
internal sealed record QueueDepth(string Stage, long? Waiting, long? Failed, string? Problem = null);

/// <summary>The stages' queues on RabbitMQ, seen from outside the bus.</summary>
internal sealed class Queues(Settings settings)
{
    private const int TrustedMs = 2000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private readonly Lock _lock = new();
    private (long AtMs, List<QueueDepth> Depths) _known = (-TrustedMs, []);

    public IEnumerable<PartStatus> Statuses() => Depths().Select(StatusOf);

    /// <summary>None on a bus in memory.</summary>
    public List<QueueDepth> Depths()
    {
        lock (_lock)
        {
            if (settings.Bus is not null && Environment.TickCount64 - _known.AtMs >= TrustedMs)
            {
                var depths = Measure().GetAwaiter().GetResult();
                _known = (Environment.TickCount64, depths);
            }
            return _known.Depths;
        }
    }

    /// <summary>The bus would wait for a wrong address for ever, and say little.</summary>
    public async Task RequireBroker(CancellationToken cancellation)
    {
        await using var connection = settings.Bus is null ? null : await Connect(cancellation);
    }

    /// <summary>Moves failed messages back, each confirmed before it leaves its error queue.</summary>
    public async Task<int> Retry(CancellationToken cancellation)
    {
        await using var connection = await Connect(cancellation);
        await using var channel = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true),
            cancellation
        );
        var moved = 0;
        foreach (var queue in PipelineMap.Routes.Select(route => route.QueueName))
        {
            // No more than are there now, since one that fails again comes straight back.
            for (
                var left = await Count(connection, $"{queue}_error");
                left > 0 && await channel.BasicGetAsync($"{queue}_error", autoAck: false, cancellation) is { } message;
                left--, moved++
            )
            {
                await channel.BasicPublishAsync(
                    "",
                    queue,
                    mandatory: true,
                    new BasicProperties(message.BasicProperties),
                    message.Body,
                    cancellation
                );
                await channel.BasicAckAsync(message.DeliveryTag, multiple: false, cancellation);
            }
        }
        return moved;
    }

    private static PartStatus StatusOf(QueueDepth queue)
    {
        var problem = queue.Problem;
        if (problem is null && queue.Failed > 0)
        {
            problem = $"{queue.Failed} messages are in its error queue. Mend the cause, then run `hydrostream retry`.";
        }
        return PartStatus.OfService($"queue/{queue.Stage}", problem) with
        {
            Waiting = queue.Waiting,
            Failed = queue.Failed,
        };
    }

    private static async Task<long> Count(IConnection connection, string queue)
    {
        // Asking for a queue that does not exist closes the channel, so each question has its own.
        await using var channel = await connection.CreateChannelAsync();
        try
        {
            return (await channel.QueueDeclarePassiveAsync(queue)).MessageCount;
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return 0;
        }
    }

    private async Task<List<QueueDepth>> Measure()
    {
        try
        {
            await using var connection = await Connect(CancellationToken.None);
            return
            [
                .. await Task.WhenAll(
                    PipelineMap.Routes.Select(async route => new QueueDepth(
                        route.Stage,
                        await Count(connection, route.QueueName),
                        await Count(connection, $"{route.QueueName}_error")
                    ))
                ),
            ];
        }
        catch (Exception error)
            when (error is IOException or InputException or RabbitMQClientException or OperationCanceledException)
        {
            return [new("all", null, null, error.Message)];
        }
    }

    private async Task<IConnection> Connect(CancellationToken cancellation)
    {
        var uri = new Uri(
            settings.Bus ?? throw new InputException("The configuration has no `bus`, so there are no queues.")
        );
        try
        {
            var factory = new ConnectionFactory
            {
                Uri = uri,
                RequestedConnectionTimeout = Patience,
                ContinuationTimeout = Patience,
                AutomaticRecoveryEnabled = false,
            };
            factory.VirtualHost = factory.VirtualHost is "" ? "/" : factory.VirtualHost;
            return await factory.CreateConnectionAsync(cancellation);
        }
        catch (BrokerUnreachableException error)
        {
            var message =
                $"RabbitMQ at {uri.Authority} cannot be reached: {error.GetBaseException().Message.TrimEnd('.')}. Check `bus:`, and that the server runs.";
            throw error.InnerException is AuthenticationFailureException
                ? new InputException(message, error)
                : new IOException(message, error);
        }
    }
}
