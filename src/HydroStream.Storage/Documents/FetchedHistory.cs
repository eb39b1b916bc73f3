namespace HydroStream.Storage.Documents;

/// <summary>How many days of a gauge's past have been fetched from its agency.</summary>
internal sealed record FetchedHistory(int HistoryDays)
{
    /// <summary>The series that was taken, which later pulls keep to; null if the agency names none.</summary>
    public string? SeriesId { get; init; }
}
