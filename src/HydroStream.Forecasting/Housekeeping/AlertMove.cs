using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Housekeeping;

/// <summary>Moves the alerts, trackers and messages about one subject, so that nobody is told anything twice.</summary>
internal sealed class AlertMove(Session from, Session to, Settings settings)
{
    public void Move(string oldId, string newId, bool isAboutSource)
    {
        var old = new SubjectAlerts(from, oldId, isAboutSource);
        var alerts = old.Alerts.ConvertAll(alert => Renamed(alert, newId));
        var deliveries = old.DeliveriesOf(old.Alerts);
        var trackers = old.TakeTrackers(settings);
        old.Delete(old.Alerts);

        alerts.ForEach(Save);
        foreach (var delivery in deliveries)
        {
            var moved = delivery with { Message = Renamed(delivery.Message, newId) };
            moved.Save(to);
        }
        foreach (var rule in trackers.Keys.Union(alerts.Select(alert => alert.Rule)))
        {
            var key = AlertTrackers.KeyOf(rule, newId, isAboutSource);
            var last = alerts.FindLast(alert => alert.Rule == rule);
            var open = last is null || last.IsOpen ? last : Reopened(last, deliveries);
            Track(key, trackers.GetValueOrDefault(rule, AlertTracker.Fresh) with { OpenAlert = open });
        }
    }

    /// <summary>
    /// A run under the new id has withdrawn the old id's open alert without telling anyone. Its receivers still wait
    /// for its end.
    /// </summary>
    /// <returns>The alert as it was before that; null if it was closed in any other way.</returns>
    private Alert? Reopened(Alert alert, List<Delivery> deliveries)
    {
        var toldSteps = deliveries
            .Where(sent => sent.Message.AlertId == alert.Id)
            .Select(sent => sent.Message.Step)
            .ToList();
        var wasWithdrawnSilently =
            alert.Last.Step == AlertStep.Withdrawn && toldSteps.Count > 0 && !toldSteps.Contains(alert.State);
        var ruleExists = settings.Alerts.Any(rule => rule.Id == alert.Rule);
        return wasWithdrawnSilently && ruleExists ? alert with { Notices = [.. alert.Notices.SkipLast(1)] } : null;
    }

    private void Track(string key, AlertTracker arriving)
    {
        var trackers = AlertTrackers.Of(to);
        var present = trackers.ByKey.GetValueOrDefault(key, AlertTracker.Fresh);
        var hasToldOfItsOwn = present.OpenAlert is not null || present.PreviousAlertEnd != Hour.Earliest;
        if (!hasToldOfItsOwn)
        {
            trackers.ByKey[key] = arriving with { LastSeen = Hour.Max(arriving.LastSeen, present.LastSeen) };
            to.Documents.Put(StoreKeys.AlertTrackers, trackers);
        }
        if (arriving.OpenAlert is not { } open)
        {
            return;
        }

        // Where the receivers have heard from the new id since, its alert is the one that goes on.
        var withdrawal = new AlertNotice(
            AlertStep.Withdrawn,
            Hour.Max(open.Last.Time, present.LastSeen),
            open.Last.Period
        );
        Save(hasToldOfItsOwn ? open with { Notices = [.. open.Notices, withdrawal] } : open);
    }

    private void Save(Alert alert) => to.Documents.Put($"{StoreKeys.Alerts}/{alert.Id}", alert);

    private static Alert Renamed(Alert alert, string newId)
    {
        var subject = alert.Subject;
        return alert with
        {
            Subject = subject with { Id = newId, Name = subject.Name == subject.Id ? newId : subject.Name },
        };
    }

    /// <summary>The words of a message stay as they were told, but its link must lead to the site.</summary>
    private static AlertMessage Renamed(AlertMessage message, string newId)
    {
        var oldEnding = Uri.EscapeDataString(message.Site);
        var link = message.Link.EndsWith(oldEnding, StringComparison.Ordinal)
            ? message.Link[..^oldEnding.Length] + Uri.EscapeDataString(newId)
            : message.Link;
        return message with { Site = newId, Link = link };
    }
}
