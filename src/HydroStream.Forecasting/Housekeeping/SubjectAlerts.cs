using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>The stored alerts about one site, gauge or source, with their trackers and messages.</summary>
internal sealed class SubjectAlerts(Session session, string subjectId, bool isAboutSource)
{
    /// <summary>Oldest first.</summary>
    public List<Alert> Alerts { get; } =
    [
        .. Alert
            .All(session)
            .Where(alert => alert.Subject.Id == subjectId)
            .Where(alert => isAboutSource == (alert.Subject.Kind is AlertKind.StaleSource)),
    ];

    public List<Delivery> DeliveriesOf(List<Alert> alerts)
    {
        if (alerts.Count == 0)
        {
            return [];
        }
        var ids = alerts.Select(alert => alert.Id).ToHashSet();
        var all = Delivery.In(session, StoreKeys.Sent).Concat(Delivery.In(session, StoreKeys.Outbox));
        return [.. all.Where(delivery => ids.Contains(delivery.Message.AlertId))];
    }

    /// <summary>Removes the subject's trackers, and returns them by the id of their rule.</summary>
    public Dictionary<string, AlertTracker> TakeTrackers(Settings settings)
    {
        var trackers = AlertTrackers.Of(session);
        var taken = new Dictionary<string, AlertTracker>();

        // A tracker's key is a digest, so it can only be found by trying the rules.
        foreach (var rule in settings.Alerts.Select(rule => rule.Id).Union(Alerts.Select(alert => alert.Rule)))
        {
            if (trackers.ByKey.Remove(AlertTrackers.KeyOf(rule, subjectId, isAboutSource), out var tracker))
            {
                taken[rule] = tracker;
            }
        }
        if (taken.Count > 0)
        {
            session.Documents.Put(StoreKeys.AlertTrackers, trackers);
        }
        return taken;
    }

    /// <summary>Deletes some of the alerts with their messages, sent or not.</summary>
    public void Delete(List<Alert> alerts)
    {
        DeliveriesOf(alerts).ForEach(delivery => delivery.Delete(session));
        alerts.ForEach(alert => session.Documents.Delete($"{StoreKeys.Alerts}/{alert.Id}"));
    }
}
