using System.Text.Json.Serialization;

namespace HydroStream.Storage.Documents;

/// <summary>One step of an alert in plain words and in figures. It is also the body of a JSON webhook.</summary>
/// <param name="Id">The same on every attempt, so that a receiver can drop a repeat.</param>
/// <param name="AlertId">The same for all steps of a period.</param>
/// <param name="Rule">The rule's id.</param>
/// <param name="Site">A site's id, or a source's name.</param>
/// <param name="Step">expected, begun, changed, ended, withdrawn, schedule or test.</param>
/// <param name="Time">The hour in which it was decided.</param>
/// <param name="Title">One line.</param>
/// <param name="Text">The whole message.</param>
/// <param name="Link">The site's page.</param>
internal sealed record AlertMessage(
    string Id,
    string AlertId,
    string Rule,
    string Site,
    string Step,
    DateTimeOffset Time,
    string Title,
    string Text,
    string Link
)
{
    public DateTimeOffset? Start { get; init; }

    /// <summary>Null when the forecast ends first.</summary>
    public DateTimeOffset? End { get; init; }

    public double? Probability { get; init; }

    public double? LowestFlowM3s { get; init; }

    public double? EnergyLostKwh { get; init; }

    /// <summary>The file of a schedule; null for an alert.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Attachment? Attachment { get; init; }
}

/// <summary>A file that is sent with a message.</summary>
internal sealed record Attachment(string Name, string MediaType, string Base64);
