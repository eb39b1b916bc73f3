using MassTransit;
using RabbitMQ.Client.Exceptions;

namespace HydroStream.Pipeline.Bus;

internal static class Announcing
{
    /// <summary>Publishes an event if the bus takes it soon. If not, the sweep will tell of the same work.</summary>
    public static async Task Announce(this IBus bus, object message, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeSpan.FromSeconds(5));
        try
        {
            await bus.Publish(message, limit.Token);
        }
        catch (Exception error)
            when (error is OperationCanceledException or MassTransitException or RabbitMQClientException)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
