using HydroStream.Configuration;
using HydroStream.Forecasting.Freshness;
using HydroStream.Forecasting.Tables;
using HydroStream.Storage.Documents;

namespace HydroStream.Reports;

/// <summary>The columns of alerts, deliveries and the status.</summary>
internal static class ServiceReports
{
    public static Table Alerts(IEnumerable<Alert> alerts, HourRange range) =>
        Table
            .Of(AlertHistoryEntry.InOrder(alerts).Where(row => range.Contains(row.Notice.Time)))
            .Time("time", row => row.Notice.Time.Start)
            .Text("alert_id", row => row.Alert.Id)
            .Text("rule", row => row.Alert.Rule)
            .Text("site", row => row.Alert.Subject.Id)
            .Text("name", row => row.Alert.Subject.Name)
            .Text("kind", row => row.Alert.Subject.Kind.ToSnakeCase())
            .Text("condition", row => row.Alert.Subject.Condition)
            .Text("step", row => row.Notice.Step.ToSnakeCase())
            .Text("state", row => row.Alert.State)
            .Time("start", row => row.Start)
            .Time("end", row => row.End)
            .Number("probability", row => row.Notice.Period.Probability)
            .Number("lowest_flow_m3s", row => row.Notice.Period.LowestFlowM3s)
            .Number("energy_lost_kwh", row => row.Notice.Period.LostKwh);

    public static Table Deliveries(IEnumerable<Delivery> deliveries, HourRange range) =>
        Table
            .Of(
                deliveries
                    .Where(delivery => range.Contains(Hour.Containing(delivery.Message.Time)))
                    .OrderBy(delivery => delivery.Message.Time)
            )
            .Time("time", delivery => delivery.Message.Time)
            .Text("id", delivery => delivery.Message.Id)
            .Text("title", delivery => delivery.Message.Title)
            .Text("receiver", delivery => delivery.Receiver)
            .Text("state", delivery => delivery.State.ToSnakeCase())
            .Number("attempts", delivery => delivery.Attempts)
            .Time("last_attempt", delivery => delivery.LastAttempt)
            .Time("next_attempt", delivery => delivery.NextAttempt)
            .Text("problem", delivery => delivery.Problem);

    public static Table<PartStatus> Status(IEnumerable<PartStatus> parts) =>
        Table
            .Of(parts)
            .Text("basin", part => part.Basin)
            .Text("part", part => part.Part)
            .Text("state", part => part.StateWord())
            .Time("last_success", part => part.LastSuccess)
            .Time("data_until", part => part.DataUntil)
            .Time("stale_since", part => part.StaleSince)
            .Text("problem", part => part.Problem)
            .Text("warnings", part => string.Join('\n', part.Warnings))
            .Number("waiting", part => part.Waiting)
            .Number("failed", part => part.Failed)
            .Text("note", part => part.Note);
}
