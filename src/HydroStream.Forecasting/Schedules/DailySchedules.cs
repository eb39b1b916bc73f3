using HydroStream.Configuration;
using HydroStream.Forecasting.Alerting;
using HydroStream.Forecasting.Availability;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;
using NodaTime;

namespace HydroStream.Forecasting.Schedules;

/// <summary>Puts each configured schedule into the outbox, once a day from its set time on.</summary>
internal sealed class DailySchedules(
    LiveSettings liveSettings,
    Store store,
    StationDirectory stations,
    BasinFreshness freshness,
    [ForecastClock] TimeProvider clock
)
{
    public const string Step = "schedule";

    /// <param name="waitsForFreshResults">Whether a stale schedule is put off, as while a service catches up.</param>
    /// <param name="cancellation">Stops at once.</param>
    public async Task QueueThoseDue(bool waitsForFreshResults, CancellationToken cancellation)
    {
        var settings = liveSettings.Current;
        var now = Instant.FromDateTimeOffset(clock.GetUtcNow()).InZone(settings.Timezone);
        foreach (var schedule in settings.Schedules.Where(schedule => now.TimeOfDay >= schedule.Time))
        {
            // The outbox is kept by basin, and a schedule's messages are in that of its first plant.
            var basinId = settings.Basins.First(basin => schedule.SitesIn(basin).Any()).Id;
            var blank = BlankMessage(settings, schedule, now.Date);
            if (
                store.Read(basinId, session =>
                    DeliveriesOf(schedule, blank).TrueForAll(delivery => delivery.IsStored(session))
                )
            )
            {
                continue;
            }
            var (message, isSound) = await Compose(settings, schedule, blank, now.Date.PlusDays(1), cancellation);
            if (isSound || !waitsForFreshResults)
            {
                store.Write(basinId, session => Queue(session, DeliveriesOf(schedule, message)));
            }
        }
    }

    /// <summary>Another process may have been quicker, so each message is looked for again within the write.</summary>
    private static void Queue(Session session, List<Delivery> deliveries) =>
        deliveries.FindAll(delivery => !delivery.IsStored(session)).ForEach(delivery => delivery.Save(session));

    private static List<Delivery> DeliveriesOf(ScheduleSettings schedule, AlertMessage message) =>
        [.. schedule.Notify.Select(receiver => new Delivery(message, receiver.Key, receiver.DisplayName))];

    /// <summary>All that names a day's message follows from the settings and the date.</summary>
    private static AlertMessage BlankMessage(Settings settings, ScheduleSettings schedule, LocalDate today)
    {
        var id = $"schedule-{DocumentJson.Signature(schedule.Id)}-{today.PlusDays(1):uuuuMMdd}";
        var due = settings.Timezone.AtLeniently(today.At(schedule.Time)).ToDateTimeOffset().ToUniversalTime();
        return new AlertMessage(
            id,
            id,
            schedule.Id,
            Site: "",
            Step,
            due,
            Title: "",
            Text: "",
            settings.PublicUrl.AbsoluteUri
        );
    }

    private static async Task<Attachment> Attach(
        Settings settings,
        ScheduleSettings schedule,
        DaySchedule made,
        LocalDate day,
        CancellationToken cancellation
    )
    {
        var format = schedule.Format == ScheduleFormat.Xlsx ? TableFormat.Xlsx : TableFormat.Csv;
        var table = made.ToTable();
        table.Zone = settings.Timezone;
        using var file = new MemoryStream();
        await TableWriter.Write(table, format, file, cancellation);
        var name = string.Concat(schedule.Id.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));
        return new Attachment(
            $"{name}-{day:uuuu-MM-dd}.{format.ToSnakeCase()}",
            TableWriter.MediaType(format),
            Convert.ToBase64String(file.ToArray())
        );
    }

    private async Task<(AlertMessage Message, bool IsSound)> Compose(
        Settings settings,
        ScheduleSettings schedule,
        AlertMessage blank,
        LocalDate day,
        CancellationToken cancellation
    )
    {
        var subject = $"{schedule.Id}: schedule for {day:ddd d MMM uuuu}";
        try
        {
            var plants = settings.Basins.SelectMany(schedule.SitesIn).Select(site => stations.Get(site.Id)).ToList();
            var reasons = StaleStations.Reasons(plants, freshness);
            var request = new ScheduleRequest(day, schedule.Quantile, schedule.Unit, schedule.Step, schedule.Total);
            var made = new DaySchedule(plants, request, reasons);
            var revenue = double.IsNaN(made.RevenueEur) ? "" : $", which earns about {made.RevenueEur:#,0} EUR";
            string[] lines =
            [
                $"{subject} ({settings.Timezone.Id} time): {Figures.InWords(made.EnergyKwh)} kWh in all{revenue}.",
                .. reasons.Values.Distinct().Select(AlertWording.StaleNote),
                .. made.Warnings,
                blank.Link,
            ];
            var message = blank with
            {
                Title = reasons.Count > 0 ? $"STALE {subject}" : subject,
                Text = string.Join('\n', lines),
                Attachment = await Attach(settings, schedule, made, day, cancellation),
            };
            return (message, IsSound: reasons.Count == 0);
        }
        catch (NotFoundException error)
        {
            // Whoever waits for a schedule must hear that none is coming.
            return (
                blank with
                {
                    Title = $"MISSING {subject}",
                    Text = $"No schedule could be made. {error.Message}\n{blank.Link}",
                },
                IsSound: false
            );
        }
    }
}
