using HydroStream.Hydrology.Power;
using HydroStream.Pipeline.Availability;
using HydroStream.Pipeline.Basins;
using HydroStream.Pipeline.Configuration;
using HydroStream.Pipeline.Flow;
using HydroStream.Pipeline.Queries;
using HydroStream.Storage;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace HydroStream.Pipeline.Alerts;

/// <summary>A basin's watches, and a signature of what they were last judged on besides the forecast.</summary>
internal sealed record Watches(string Signature, Dictionary<string, Watch> ByKey)
{
    public IEnumerable<Alert> Open() => ByKey.Values.Select(watch => watch.Open).OfType<Alert>();

    public static Watches Of(Session session) => session.Documents.Get<Watches>(Names.Watches) ?? new("", []);
}

/// <summary>Forecasts in; alerts out. Their deliveries commit with them, so no crash can come between deciding and owing a message.</summary>
internal sealed class Alerter(
    Store store,
    BasinCatalog basins,
    Subscriptions subscriptions,
    Status status,
    Clock clock,
    ILogger<Alerter> logger
) : Stage(store, basins, clock, logger)
{
    public const string StageName = "alerts";

    /// <summary>Flow that ends longer ago than this is history, which raises nothing.</summary>
    private const int FreshHours = 24;

    private const int LookBackHours = 30 * 24;

    public override string Name => StageName;

    public override bool IsDue(Basin basin, Session session) =>
        Watches.Of(session).Signature != Signature(subscriptions.Current, basin, session);

    public override object Wake(string basinId, long revision) => new AvailabilityUpdated(basinId, revision);

    protected override Action<Session> Work(Basin basin, Session snapshot, Backlog backlog)
    {
        var (settings, now, before) = (subscriptions.Current, Clock.Hour, Watches.Of(snapshot).ByKey);
        var (after, told) = (
            new Dictionary<string, Watch>(),
            new List<(Alert Alert, IReadOnlyList<ReceiverSettings> Receivers)>()
        );
        void Judge(AlertSettings rule, string id, Func<Watch, (Subject Subject, Period? Period, Hour Now)?> look)
        {
            var key = Codec.Signature(rule.Id, id, rule.When.SourceStale);
            var watch = after[key] = before.GetValueOrDefault(key, Watch.Fresh);
            if (
                now >= watch.Seen
                && look(watch) is var (subject, period, time)
                && watch.See(period, time, rule.When.SourceStale) is var (next, news)
            )
            {
                after[key] = next;
                if (news is not null)
                {
                    (after[key], var alert) = next.Tell(basin.Id, rule.Id, subject, news);
                    told.Add((alert, rule.Notify));
                }
            }
        }

        // Half-way through a replay the flows are not today's. The last stage to finish asks again.
        var settled =
            snapshot.Work.Pending(FlowWorker.StageName) is null
            && snapshot.Work.Pending(AvailabilityWorker.StageName) is null
            && FlowProgress.Of(snapshot) is { } progress
            && progress.AsOf == now
            && now - progress.History.End <= FreshHours;
        foreach (var rule in settings.Alerts.Where(rule => !rule.When.SourceStale))
        {
            foreach (var point in rule.PointsIn(basin.Settings))
            {
                Judge(rule, point.Id, watch => settled ? LookAtSite(snapshot, basin, rule.When, point, watch) : null);
            }
        }
        foreach (
            var rule in settings.Alerts.Where(rule =>
                rule.When.SourceStale && (rule.Sites.Count == 0 || rule.PointsIn(basin.Settings).Any())
            )
        )
        {
            status
                .SourcesOf(basin, snapshot)
                .ForEach(source => Judge(rule, source.Part, watch => LookAtSource(source, rule.When, watch, now)));
        }

        // An alert whose rule or site is gone is closed; its receivers went with the rule.
        foreach (
            var orphan in before
                .Where(watch => !after.ContainsKey(watch.Key))
                .Select(watch => watch.Value.Open)
                .OfType<Alert>()
        )
        {
            told.Add(
                (orphan with { Notices = [.. orphan.Notices, new(AlertStep.Withdrawn, now, orphan.Last.Period)] }, [])
            );
        }
        var signature = Signature(settings, basin, snapshot);
        return session =>
        {
            session.Documents.Put(Names.Watches, new Watches(signature, after));
            if (told.Count > 0)
            {
                Projection.Projector.Notify(session, basin, Hour.Latest);
            }
            foreach (var (alert, receivers) in told)
            {
                session.Documents.Put($"{Names.Alerts}/{alert.Id}", alert);
                var message = Message.Of(alert, basin.Calendar, settings.PublicUrl);
                receivers
                    .ToList()
                    .ForEach(receiver => new Delivery(message, receiver.Key, receiver.Shown).Save(session));
            }
        };
    }

    private static (Subject, Period?, Hour)? LookAtSite(
        Session snapshot,
        Basin basin,
        ConditionSettings when,
        IPoint point,
        Watch watch
    )
    {
        if (StationState.Of(snapshot, point.Id) is not { Glance: { } glance } state)
        {
            return null;
        }
        var ahead = Outlook.Of(snapshot, point.Id)?.FlowM3s;
        var now = ahead?.Range.Start ?? state.History.End - 1;
        var from = Hour.Min(
            now,
            Hour.Min(Hour.Max(now - LookBackHours, watch.Since), watch.Open?.Last.Period.Hours.Start ?? now)
        );
        var past = snapshot.Series.Read(Names.Flow(point.Id), new(from, state.History.End));
        var flowM3s = new HourlySeries(
            past.Range with
            {
                End = ahead?.Range.End ?? past.Range.End,
            },
            ahead?.Columns ?? 1
        );
        for (var hour = past.Range.Start; hour < past.Range.End; hour++)
        {
            flowM3s.Row(hour).Fill(past[hour]);
        }
        flowM3s.CopyFrom(ahead ?? past);

        var curve = state.Plant is null ? null : new PowerCurve(state.Plant, basin.Calendar.MonthOf);
        var belowM3s = when.FlowBelowQ is { } pct
            ? new DurationCurves(snapshot, point.Id)
            {
                StandIn = DurationCurves.RegionalFor(basin.Station(point.Id), state.History),
            }.WholeRecordAt(pct)
            : when.FlowBelowM3s;
        var (kind, words) = when switch
        {
            { FloodShutdown: true } => (
                Trouble.FloodShutdown,
                $"a shut-down for flow above {Message.Figure(state.Plant?.ShutdownM3s)} m³/s"
            ),
            { PowerBelowKw: { } kw } => (Trouble.LowPower, $"power below {Message.Figure(kw)} kW"),
            { FlowBelowCutIn: true } => (
                Trouble.LowFlow,
                $"flow below the {Message.Figure(curve?.CutInRiverM3s(now))} m³/s that the plant needs to run"
            ),
            _ => (
                Trouble.LowFlow,
                $"flow below {Message.Figure(belowM3s)} m³/s{(when.FlowBelowQ is { } q ? $" (Q{q})" : "")}"
            ),
        };
        return (
            new(point.Id, point.Name ?? point.Id, kind, words),
            new PeriodFinder(when, curve, flowM3s, belowM3s, glance.MedianFlowM3s).Find(watch.Open, now),
            now
        );
    }

    private (Subject, Period?, Hour)? LookAtSource(PartStatus source, ConditionSettings when, Watch watch, Hour now)
    {
        var lasting = source.Stale && (watch.Open is not null || HasLasted(source, when));
        var start = watch.Open?.Last.Period.Hours.Start ?? Hour.Containing(source.StaleSince ?? now.Start);
        var period = lasting ? new Period(new(start, now + 1), OpenEnded: true, 1) { Cause = source.Problem } : null;
        return (
            new(source.Part, $"{source.Basin}, {source.Part}", Trouble.StaleSource, "a lack of fresh data"),
            period,
            now
        );
    }

    /// <summary>A source that has been pulled and has never had data is stale at once.</summary>
    private bool HasLasted(PartStatus source, ConditionSettings when) =>
        source.StaleSince is { } since ? Clock.Now - since >= when.For : source.LastSuccess is not null;

    private string Signature(Settings settings, Basin basin, Session session) =>
        Codec.Signature(
            Clock.Hour,
            settings.Alerts.Select(rule => new
            {
                rule.Id,
                rule.Sites,
                rule.When,
            }),
            settings
                .Alerts.Where(rule => rule.When.SourceStale)
                .SelectMany(rule =>
                    status
                        .SourcesOf(basin, session)
                        .Select(source => new[] { source.Stale, source.Stale && HasLasted(source, rule.When) })
                )
        );
}

internal sealed class AlertConsumer(Alerter alerter) : IConsumer<AvailabilityUpdated>
{
    public Task Consume(ConsumeContext<AvailabilityUpdated> context) =>
        alerter.CatchUp(context.Message.BasinId, context.CancellationToken);
}
