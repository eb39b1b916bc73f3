using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>Describes a source's stored data.</summary>
/// <param name="ReadSignature">A signature of the settings under which they were read.</param>
/// <param name="HasColumnPerUnit">Whether they have a column for each unit.</param>
internal sealed record SourceState(string ReadSignature, bool HasColumnPerUnit)
{
    /// <summary>Whether the origins of its values are recorded. Format 1 did not record them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasOrigins { get; init; }

    /// <summary>
    /// A signature of the place or area for which its values were worked out; null if they hold for any.
    /// </summary>
    public string? PlaceSignature { get; init; }

    /// <summary>
    /// The hours, or starts of runs, that were fetched for an earlier place or settings and not yet again; null if
    /// none.
    /// </summary>
    public IReadOnlyList<HourRange>? OutdatedHours { get; init; }
}
