using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>Describes a basin's stored flows.</summary>
/// <param name="Signature">A signature of the model that made them.</param>
/// <param name="History">The hours that they cover.</param>
/// <param name="SpunUp">Whether the model was warmed up by an extra run through the first year.</param>
/// <param name="AsOf">The hour under way when they were made.</param>
internal sealed record FlowProgress(string Signature, HourRange History, bool SpunUp, Hour AsOf)
{
    /// <summary>
    /// Whether they come from a what-if run on a store that holds real forecasts. Such a run's forecast can be
    /// exported, but it is never filed with those that were issued, and it raises no alert.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsWhatIf { get; init; }

    /// <summary>The long gaps in their weather. Null in format 1, which did not look for any.</summary>
    public IReadOnlyList<HourRange>? LongGaps { get; init; }

    public static FlowProgress? Of(Session session) => session.Documents.Get<FlowProgress>(StoreKeys.FlowProgress);
}
