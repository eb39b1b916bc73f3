using System.Net.Security;
using System.Security.Authentication;
using HydroStream.Configuration;
using HydroStream.Forecasting.Freshness;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydroStream.Pipeline.Bus;

/// <summary>A stage's queue: the messages that wait in it, and those in its error queue.</summary>
internal sealed record QueueDepth(string Stage, long? Waiting, long? Failed, string? Problem = null);

/// <summary>
/// Inspects the stages' queues on RabbitMQ and retries their failed messages, without starting the bus.
/// </summary>
internal sealed class Queues(Settings settings)
{
    private const int CacheLifetimeMs = 2000;

    private static readonly TimeSpan BrokerTimeout = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private List<QueueDepth> _cachedDepths = [];
    private long _measuredAtMs = -CacheLifetimeMs;

    public IEnumerable<PartStatus> Statuses() => Depths().Select(StatusOf);

    /// <summary>Returns the depth of each queue. A bus in memory has none.</summary>
    public List<QueueDepth> Depths()
    {
        lock (_lock)
        {
            var isCacheExpired = Environment.TickCount64 - _measuredAtMs >= CacheLifetimeMs;
            if (settings.Bus is not null && isCacheExpired)
            {
                _cachedDepths = MeasureDepths().GetAwaiter().GetResult();
                _measuredAtMs = Environment.TickCount64;
            }
            return _cachedDepths;
        }
    }

    /// <summary>Throws if the broker cannot be reached. The bus itself would wait for ever, and say little.</summary>
    public async Task RequireBroker(CancellationToken cancellation)
    {
        if (settings.Bus is not null)
        {
            await using var connection = await Connect(cancellation);
        }
    }

    /// <summary>Moves failed messages back, each confirmed before it leaves its error queue.</summary>
    /// <returns>The number of messages moved.</returns>
    public async Task<int> RetryFailedMessages(CancellationToken cancellation)
    {
        await using var connection = await Connect(cancellation);
        var options = new CreateChannelOptions(
            publisherConfirmationsEnabled: true,
            publisherConfirmationTrackingEnabled: true
        );
        await using var channel = await connection.CreateChannelAsync(options, cancellation);
        var moved = 0;
        foreach (var route in PipelineMap.Routes)
        {
            // Only the messages that are there now are moved, since one that fails again comes straight back.
            var failed = await CountMessages(connection, ErrorQueueOf(route));
            moved += await MoveBack(channel, route, failed, cancellation);
        }
        return moved;
    }

    private static string ErrorQueueOf(StageRoute route) => $"{route.QueueName}_error";

    private static async Task<int> MoveBack(
        IChannel channel,
        StageRoute route,
        long maxCount,
        CancellationToken cancellation
    )
    {
        var moved = 0;
        while (moved < maxCount)
        {
            var message = await channel.BasicGetAsync(ErrorQueueOf(route), autoAck: false, cancellation);
            if (message is null)
            {
                break;
            }
            var properties = new BasicProperties(message.BasicProperties);
            await channel.BasicPublishAsync(
                exchange: "",
                route.QueueName,
                mandatory: true,
                properties,
                message.Body,
                cancellation
            );
            await channel.BasicAckAsync(message.DeliveryTag, multiple: false, cancellation);
            moved++;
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

    private static async Task<long> CountMessages(IConnection connection, string queue)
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

    private static async Task<QueueDepth> MeasureDepth(IConnection connection, StageRoute route)
    {
        var waiting = await CountMessages(connection, route.QueueName);
        var failed = await CountMessages(connection, ErrorQueueOf(route));
        return new QueueDepth(route.Stage, waiting, failed);
    }

    private async Task<List<QueueDepth>> MeasureDepths()
    {
        try
        {
            await using var connection = await Connect(CancellationToken.None);
            var depths = await Task.WhenAll(PipelineMap.Routes.Select(route => MeasureDepth(connection, route)));
            return [.. depths];
        }
        catch (Exception error)
            when (error is IOException or InputException or RabbitMQClientException or OperationCanceledException)
        {
            return [new QueueDepth("all", Waiting: null, Failed: null, error.Message)];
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
                RequestedConnectionTimeout = BrokerTimeout,
                ContinuationTimeout = BrokerTimeout,
                AutomaticRecoveryEnabled = false,
            };

            // Given an amqps address, the client takes a certificate that is made out to any name.
            factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
            factory.Ssl.ServerName = uri.IdnHost;
            if (factory.VirtualHost is "")
            {
                factory.VirtualHost = "/";
            }
            return await factory.CreateConnectionAsync(cancellation);
        }
        catch (BrokerUnreachableException error)
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            var cure =
                error.GetBaseException() is AuthenticationException
                    ? $"Its certificate must be made out to {uri.IdnHost}, by an issuer that this machine trusts. "
                        + "Put the certificate's name in `bus:`, or your own issuer's file in SSL_CERT_FILE."
                    : "Check `bus:`, and that the server runs.";
            var message = $"RabbitMQ at {uri.Authority} cannot be reached: {cause}. {cure}";
            throw error.InnerException is AuthenticationFailureException
                ? new InputException(message, error)
                : new IOException(message, error);
        }
    }
}
