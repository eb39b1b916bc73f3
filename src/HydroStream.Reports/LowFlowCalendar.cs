using HydroStream.Configuration;
using HydroStream.Forecasting;
using HydroStream.Forecasting.Alerting;
using HydroStream.Forecasting.Availability;
using HydroStream.Storage.Documents;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;

namespace HydroStream.Reports;

/// <summary>Low-flow alerts as iCalendar. A site with no open alert shows the next low flow of its forecast.</summary>
internal static class LowFlowCalendar
{
    public static string Of(
        Settings settings,
        IEnumerable<Alert> alerts,
        IEnumerable<StationView> stations,
        IReadOnlyDictionary<string, string> staleReasonBySite
    )
    {
        var calendar = new Calendar { Method = "PUBLISH" };
        calendar.AddProperty("X-WR-CALNAME", "HydroStream low flow");
        if (staleReasonBySite.Count > 0)
        {
            // A calendar without events would otherwise read as good news.
            var reasons = string.Join(". ", staleReasonBySite.Values.Distinct());
            calendar.AddProperty("X-WR-CALDESC", AlertWording.StaleNote(reasons));
        }
        var lowFlowAlerts = alerts.Where(alert => alert.Subject.Kind == AlertKind.LowFlow).ToList();
        var alertedSiteIds = lowFlowAlerts.Where(alert => alert.IsOpen).Select(alert => alert.Subject.Id).ToHashSet();
        var otherSites = stations.Where(site => !alertedSiteIds.Contains(site.Point.Id));
        var forecastLowFlows = otherSites.Select(NextLowFlowAsAlert).OfType<Alert>();
        foreach (var alert in lowFlowAlerts.Concat(forecastLowFlows))
        {
            // An alert that is over rests on no forecast any more.
            var staleReason = alert.IsOpen ? staleReasonBySite.GetValueOrDefault(alert.Subject.Id) : null;
            calendar.Events.Add(ToEvent(alert, settings, staleReason));
        }
        return new CalendarSerializer().SerializeToString(calendar) ?? "";
    }

    private static CalendarEvent ToEvent(Alert alert, Settings settings, string? staleReason)
    {
        var message = AlertWording.Of(alert, new LocalCalendar(settings.Timezone), settings.PublicUrl, staleReason);
        var hours = alert.Last.Period.Hours;
        return new CalendarEvent
        {
            Uid = $"{alert.Id}@hydrostream",
            Sequence = alert.Notices.Count - 1,
            DtStamp = new CalDateTime(message.Time.UtcDateTime),
            Start = new CalDateTime(hours.Start.Start.UtcDateTime),
            End = new CalDateTime(hours.End.Start.UtcDateTime),
            Summary = staleReason is null ? message.Title : $"{message.Title} (stale)",
            Description = message.Text,
            Status = StatusOf(alert),
            Transparency = TransparencyType.Transparent,
        };
    }

    private static string StatusOf(Alert alert)
    {
        if (alert.Last.Step == AlertStep.Withdrawn)
        {
            return EventStatus.Cancelled;
        }
        return alert.HasBegun ? EventStatus.Confirmed : EventStatus.Tentative;
    }

    private static Alert? NextLowFlowAsAlert(StationView site)
    {
        if (site.Point is not SiteSettings || site.State.Summary is not { NextLowFlow: { } hours } summary)
        {
            return null;
        }
        var forecast = site.Forecast();
        if (forecast is null)
        {
            return null;
        }
        var name = summary.LowFlowName is null ? "" : $" ({summary.LowFlowName})";
        var condition = $"flow below {Figures.InWords(summary.LowFlowM3s)} m³/s{name}";
        var subject = new AlertSubject(site.Point.Id, site.Point.Name ?? site.Point.Id, AlertKind.LowFlow, condition);
        var reachesForecastEnd = hours.End == forecast.Range.End;
        var period = new AlertPeriod(hours, reachesForecastEnd, Probability: null)
        {
            LowestFlowM3s = forecast.Hours.Where(hour => hours.Contains(hour.Time)).Min(hour => hour.FlowM3s.P50),
        };
        var notice = new AlertNotice(AlertStep.Expected, forecast.Range.Start, period);
        return new Alert($"next-{DocumentJson.Signature(site.Point.Id)}", Rule: "", subject, [notice]);
    }
}
