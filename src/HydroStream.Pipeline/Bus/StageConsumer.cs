using HydroStream.Storage;
using MassTransit;

namespace HydroStream.Pipeline.Bus;

/// <summary>Lets a stage catch up when one of its events arrives, and publishes the event that follows.</summary>
internal sealed class StageConsumer<TEvent>(Stage stage, StoreRecovery recovery) : IConsumer<TEvent>
    where TEvent : class, IBasinEvent
{
    public async Task Consume(ConsumeContext<TEvent> context)
    {
        var basinId = context.Message.BasinId;
        if (await CatchUp(basinId, context.CancellationToken) is not { } revision)
        {
            return;
        }
        if (stage.Route.CreateResultEvent(basinId, revision) is { } resultEvent)
        {
            await context.Publish(resultEvent);
        }
    }

    private async Task<long?> CatchUp(string basinId, CancellationToken cancellation)
    {
        try
        {
            return await stage.CatchUp(basinId, cancellation);
        }
        catch (Exception error) when (Store.IsUnwritable(error))
        {
            // A full disk can outlast every retry of the bus. The message may go, since the backlog is in the store.
            recovery.Postpone($"{basinId}/{stage.Name}", later => stage.CatchUp(basinId, later), asksProvider: false);
            return null;
        }
    }
}
