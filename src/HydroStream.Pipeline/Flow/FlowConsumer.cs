using MassTransit;

namespace HydroStream.Pipeline.Flow;

internal sealed class FlowConsumer(FlowWorker worker)
    : IConsumer<WeatherIngested>,
        IConsumer<GaugeIngested>,
        IConsumer<FlowFellBehind>
{
    public Task Consume(ConsumeContext<WeatherIngested> context) => CatchUp(context, context.Message.BasinId);

    public Task Consume(ConsumeContext<GaugeIngested> context) => CatchUp(context, context.Message.BasinId);

    public Task Consume(ConsumeContext<FlowFellBehind> context) => CatchUp(context, context.Message.BasinId);

    private async Task CatchUp(ConsumeContext context, string basinId)
    {
        if (await worker.CatchUp(basinId, context.CancellationToken) is { } revision)
        {
            await context.Publish(new FlowUpdated(basinId, revision));
        }
    }
}
