using MassTransit;
using RabbitMQ.Client.Exceptions;

namespace HydroStream.Pipeline.Bus;

/// <summary>Publishes events from outside a consumer, without waiting long for a broker that is down.</summary>
internal static class BusExtensions
{
    private static readonly TimeSpan PublishTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Publishes an event if the bus takes it soon. If not, the sweep will announce the same work.</summary>
    public static async Task Announce(this IBus bus, object message, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(PublishTimeout);
        try
        {
            await bus.Publish(message, timeout.Token);
        }
        catch (Exception error)
            when (error is OperationCanceledException or MassTransitException or RabbitMQClientException)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
