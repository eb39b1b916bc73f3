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

/// <summary>A weather source has stored new or changed data.</summary>
internal sealed record WeatherIngested(string BasinId, long Revision) : IBasinEvent;

/// <summary>A gauge or meter has stored new or changed readings.</summary>
internal sealed record GaugeIngested(string BasinId, long Revision) : IBasinEvent;

/// <summary>The flow stage has stored a basin's flows.</summary>
internal sealed record FlowUpdated(string BasinId, long Revision) : IBasinEvent;

/// <summary>The availability stage has stored a basin's duration curves and power forecasts.</summary>
internal sealed record AvailabilityUpdated(string BasinId, long Revision) : IBasinEvent;

/// <summary>The flow stage has work for another reason: a new hour, new settings, or an event that was lost.</summary>
internal sealed record FlowFellBehind(string BasinId, long Revision) : IBasinEvent;

/// <summary>
/// The projector has work for another reason: a long backfill, a new status, or an event that was lost.
/// </summary>
internal sealed record ProjectionFellBehind(string BasinId, long Revision) : IBasinEvent;
