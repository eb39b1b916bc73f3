using MassTransit;

namespace HydroStream.Pipeline;

/// <summary>
/// An event only says that something changed in a basin. What changed is in the store, so events may be lost, repeated
/// or reordered. RabbitMQ names its exchanges after these types, so their names and namespace must stay as they are.
/// </summary>
[ExcludeFromTopology]
[ExcludeFromImplementedTypes]
internal interface IBasinEvent
{
    string BasinId { get; }
}

internal sealed record WeatherIngested(string BasinId, long Revision) : IBasinEvent;

internal sealed record GaugeIngested(string BasinId, long Revision) : IBasinEvent;

internal sealed record FlowUpdated(string BasinId, long Revision) : IBasinEvent;

internal sealed record AvailabilityUpdated(string BasinId, long Revision) : IBasinEvent;

/// <summary>The flow stage has work for another reason: a new hour, new settings, or an event that was lost.</summary>
internal sealed record FlowFellBehind(string BasinId, long Revision) : IBasinEvent;

/// <summary>
/// The projector has work for another reason: a long backfill, a new status, or an event that was lost.
/// </summary>
internal sealed record ProjectionFellBehind(string BasinId, long Revision) : IBasinEvent;
