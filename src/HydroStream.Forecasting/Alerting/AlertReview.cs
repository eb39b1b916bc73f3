using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Alerting;

/// <summary>
/// One pass of all alert rules over one basin: which alerts take a step, and which messages are owed.
/// </summary>
internal sealed class AlertReview
{
    /// <summary>Flow that ended longer ago than this is a study of the past, which raises no alert.</summary>
    private const int OldestLiveFlowHours = 24;

    private readonly Session _snapshot;
    private readonly Basin _basin;
    private readonly Settings _settings;
    private readonly DateTimeOffset _now;
    private readonly Dictionary<string, AlertTracker> _before;
    private readonly Dictionary<string, AlertTracker> _after = [];
    private readonly List<AlertToTell> _toTell = [];
    private readonly string _signature;

    /// <param name="snapshot">The store.</param>
    /// <param name="basin">The basin.</param>
    /// <param name="settings">The configuration, with the rules now in force.</param>
    /// <param name="sources">The status of each of the basin's sources.</param>
    /// <param name="now">The time.</param>
    public AlertReview(Session snapshot, Basin basin, Settings settings, List<PartStatus> sources, DateTimeOffset now)
    {
        _snapshot = snapshot;
        _basin = basin;
        _settings = settings;
        _now = now;
        _before = AlertTrackers.Of(snapshot).ByKey;
        _signature = Signature(settings, sources, now);

        CheckRivers();
        CheckSources(sources);
        WithdrawAlertsOfRemovedRules();
    }

    /// <summary>Whether any alert takes a step.</summary>
    public bool HasNews => _toTell.Count > 0;

    /// <summary>Why the basin's results are not fresh, which each message then says; null if they are.</summary>
    public string? StaleReason { get; init; }

    private Hour CurrentHour => Hour.Containing(_now);

    /// <summary>Changes when a review could come out differently although there is no new forecast.</summary>
    public static string Signature(Settings settings, List<PartStatus> sources, DateTimeOffset now)
    {
        var rules = settings.Alerts.Select(rule => new
        {
            rule.Id,
            rule.Sites,
            rule.When,
        });
        var staleness =
            from rule in settings.Alerts
            where rule.When.SourceStale
            from source in sources
            select new[] { source.Stale, SourceCheck.HasBeenStaleLongEnough(source, rule.When, now) };
        return DocumentJson.Signature(Hour.Containing(now), rules, staleness);
    }

    /// <summary>Messages commit with their alerts, so that no crash can come between deciding and owing one.</summary>
    public void Save(Session session)
    {
        session.Documents.Put(StoreKeys.AlertTrackers, new AlertTrackers(_signature, _after));
        foreach (var (alert, receivers) in _toTell)
        {
            session.Documents.Put($"{StoreKeys.Alerts}/{alert.Id}", alert);
            var message = AlertWording.Of(alert, _basin.Calendar, _settings.PublicUrl, StaleReason);
            foreach (var receiver in receivers)
            {
                new Delivery(message, receiver.Key, receiver.DisplayName).Save(session);
            }
        }
    }

    private void CheckRivers()
    {
        var hasCurrentForecast = HasCurrentForecast();
        foreach (var rule in _settings.Alerts.Where(rule => !rule.When.SourceStale))
        {
            foreach (var point in rule.PointsIn(_basin.Settings))
            {
                Track(rule, point.Id, tracker => hasCurrentForecast ? Check(rule.When, point, tracker) : null);
            }
        }
    }

    private Finding? Check(ConditionSettings when, IPoint point, AlertTracker tracker)
    {
        if (when.Underproducing is null)
        {
            return new RiverCheck(_snapshot, _basin, when, point).Run(tracker);
        }
        return point is SiteSettings { Meter: not null } site
            ? new ProductionCheck(_snapshot, _basin, when, site).Run(tracker, CurrentHour)
            : null;
    }

    private void CheckSources(List<PartStatus> sources)
    {
        foreach (var rule in _settings.Alerts.Where(rule => rule.When.SourceStale))
        {
            var coversBasin = rule.Sites.Count == 0 || rule.PointsIn(_basin.Settings).Any();
            foreach (var source in coversBasin ? sources : [])
            {
                Track(rule, source.Part, tracker => SourceCheck.Run(source, rule.When, tracker, _now));
            }
        }
    }

    /// <summary>
    /// During a replay the stored flows are not today's. This stage is woken again when the replay ends.
    /// </summary>
    private bool HasCurrentForecast()
    {
        if (
            !BasinFreshness.IsUpToDateWithInput(_snapshot)
            || FlowProgress.Of(_snapshot) is not { IsWhatIf: false } progress
        )
        {
            return false;
        }
        return progress.AsOf == CurrentHour && CurrentHour - progress.History.End <= OldestLiveFlowHours;
    }

    /// <summary>
    /// Moves one rule's tracker of one subject on. It stays as it was if the check finds nothing to judge.
    /// </summary>
    private void Track(AlertSettings rule, string subjectId, Func<AlertTracker, Finding?> check)
    {
        var key = AlertTrackers.KeyOf(rule.Id, subjectId, rule.When.SourceStale);
        var tracker = _before.GetValueOrDefault(key, AlertTracker.Fresh);
        _after[key] = tracker;

        // A run for an earlier time must not undo what was decided later.
        if (CurrentHour < tracker.LastSeen || check(tracker) is not { } finding)
        {
            return;
        }
        if (finding.IsInconclusive)
        {
            _after[key] = tracker with { LastSeen = Hour.Max(tracker.LastSeen, finding.Now), Proposed = null };
            return;
        }
        var update = tracker.See(finding.Period, finding.Now, certain: rule.When.IsMeasured);
        _after[key] = update.Next;
        if (update.News is not null)
        {
            var told = update.Next.Tell(_basin.Id, rule.Id, finding.Subject, update.News);
            _after[key] = told.Next;
            _toTell.Add(new AlertToTell(told.Alert, rule.Notify));
        }
    }

    /// <summary>Nobody is told of this, because the receivers were removed with the rule.</summary>
    private void WithdrawAlertsOfRemovedRules()
    {
        foreach (var (key, tracker) in _before)
        {
            if (!_after.ContainsKey(key) && tracker.OpenAlert is { } alert)
            {
                var withdrawal = new AlertNotice(AlertStep.Withdrawn, CurrentHour, alert.Last.Period);
                _toTell.Add(new AlertToTell(alert with { Notices = [.. alert.Notices, withdrawal] }, Receivers: []));
            }
        }
    }

    private sealed record AlertToTell(Alert Alert, IReadOnlyList<ReceiverSettings> Receivers);
}
