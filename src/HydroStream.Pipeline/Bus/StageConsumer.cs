using MassTransit;

namespace HydroStream.Pipeline.Bus;

/// <summary>Lets a stage catch up when one of its events arrives, and publishes the event that follows.</summary>
internal sealed class StageConsumer<TEvent>(Stage stage) : IConsumer<TEvent>
    where TEvent : class, IBasinEvent
{
    public async Task Consume(ConsumeContext<TEvent> context)
    {
        var basinId = context.Message.BasinId;
        if (await stage.CatchUp(basinId, context.CancellationToken) is not { } revision)
        {
            return;
        }
        if (stage.Route.CreateResultEvent(basinId, revision) is { } resultEvent)
        {
            await context.Publish(resultEvent);
        }
    }
}
