using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Pipeline;

/// <summary>
/// Which event wakes which stage, and which stages follow which. No other file knows the order.
/// <code>
/// weather sources ─ WeatherIngested ─┐
/// gauges, meters ─── GaugeIngested ──┴─► flow ─ FlowUpdated ─► availability
///                                                                   │ AvailabilityUpdated
///                                   e-mail, webhooks ◄─ alerts ◄────┤
///                                   InfluxDB ◄─ projector ◄─────────┘
/// </code>
/// </summary>
internal static class PipelineMap
{
    /// <summary>The stages that get work when a source has stored something new.</summary>
    public static IReadOnlyList<string> AfterIngest { get; } = [StageNames.Flow];

    /// <summary>Every stage, in the order in which data pass through them.</summary>
    public static IReadOnlyList<StageRoute> Routes { get; } =
    [
        new(StageNames.Flow, Role.Worker)
        {
            WokenBy = [typeof(FlowFellBehind), typeof(WeatherIngested), typeof(GaugeIngested)],
            Publishes = typeof(FlowUpdated),
            HandsOverTo = [StageNames.Availability],
        },
        new(StageNames.Availability, Role.Worker)
        {
            WokenBy = [typeof(FlowUpdated)],
            Publishes = typeof(AvailabilityUpdated),
            HandsOverTo = [StageNames.Alerts, StageNames.Projector],
        },
        new(StageNames.Alerts, Role.Alerts)
        {
            // A new alert is rare and its point in InfluxDB is not urgent, so the sweep wakes the projector for it.
            WokenBy = [typeof(AvailabilityUpdated)],
            HandsOverTo = [StageNames.Projector],
        },
        new(StageNames.Projector, Role.Projector)
        {
            // The projector wakes itself, so that a long backfill goes to the back of the queue after each step.
            WokenBy = [typeof(ProjectionFellBehind), typeof(AvailabilityUpdated)],
            Publishes = typeof(ProjectionFellBehind),
        },
    ];

    public static StageRoute RouteOf(string stage) => Routes.Single(route => route.Stage == stage);

    /// <summary>The projector runs only when an InfluxDB server is configured. The other stages always run.</summary>
    public static bool IsEnabled(string stage, Settings settings) =>
        stage != StageNames.Projector || settings.Influx is not null;

    /// <summary>Notes in the store that the input of some stages has changed from an hour on.</summary>
    public static void HandOver(Session session, Basin basin, IEnumerable<string> stages, Hour changedFrom)
    {
        foreach (var stage in stages)
        {
            if (IsEnabled(stage, basin.Configuration))
            {
                session.Work.Request(stage, changedFrom);
            }
            else
            {
                // The projector misses this change. If it is turned on again, it must not build on what it once sent.
                session.Documents.Delete(StoreKeys.Projection);
            }
        }
    }
}
