namespace HydroStream.Storage.Documents;

/// <summary>How many days of a gauge's past have been fetched from its agency.</summary>
internal sealed record FetchedHistory(int HistoryDays);
