using HydroStream.Configuration;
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
    public static string Of(Settings settings, IEnumerable<Alert> alerts, IEnumerable<StationView> stations)
    {
        var calendar = new Calendar { Method = "PUBLISH" };
        calendar.AddProperty("X-WR-CALNAME", "HydroStream low flow");
        var low = alerts.Where(alert => alert.Subject.Kind == AlertKind.LowFlow).ToList();
        var open = low.Where(alert => alert.IsOpen).Select(alert => alert.Subject.Id).ToHashSet();
        foreach (
            var alert in low.Concat(
                stations.Where(site => !open.Contains(site.Point.Id)).Select(Foreseen).OfType<Alert>()
            )
        )
        {
            var (message, hours) = (
                AlertWording.Of(alert, new(settings.Timezone), settings.PublicUrl),
                alert.Last.Period.Hours
            );
            calendar.Events.Add(
                new CalendarEvent
                {
                    Uid = $"{alert.Id}@hydrostream",
                    Sequence = alert.Notices.Count - 1,
                    DtStamp = new CalDateTime(message.Time.UtcDateTime),
                    Start = new CalDateTime(hours.Start.Start.UtcDateTime),
                    End = new CalDateTime(hours.End.Start.UtcDateTime),
                    Summary = message.Title,
                    Description = message.Text,
                    Status =
                        alert.Last.Step == AlertStep.Withdrawn ? EventStatus.Cancelled
                        : alert.HasBegun ? EventStatus.Confirmed
                        : EventStatus.Tentative,
                    Transparency = TransparencyType.Transparent,
                }
            );
        }
        return new CalendarSerializer().SerializeToString(calendar) ?? "";
    }

    private static Alert? Foreseen(StationView site)
    {
        if (
            site.Point is not SiteSettings
            || site.State.Summary is not { NextLowFlow: { } hours } glance
            || site.Forecast() is not { } forecast
        )
        {
            return null;
        }
        var subject = new AlertSubject(
            site.Point.Id,
            site.Point.Name ?? site.Point.Id,
            AlertKind.LowFlow,
            $"flow below {Figures.InWords(glance.LowFlowM3s)} m³/s"
        );
        var period = new AlertPeriod(hours, hours.End == forecast.Range.End, Probability: null)
        {
            LowestFlowM3s = forecast.Hours.Where(hour => hours.Contains(hour.Time)).Min(hour => hour.FlowM3s.P50),
        };
        return new(
            $"next-{DocumentJson.Signature(site.Point.Id)}",
            "",
            subject,
            [new(AlertStep.Expected, forecast.Range.Start, period)]
        );
    }
}
