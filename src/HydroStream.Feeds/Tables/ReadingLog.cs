namespace HydroStream.Feeds.Tables;

/// <summary>Collects what the user is told about the reading of one table.</summary>
internal sealed class ReadingLog
{
    /// <summary>Warnings of what was assumed or skipped.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What was decided, and why.</summary>
    public List<string> Decisions { get; } = [];

    public TimeSeriesTable ToTable(List<TableSeries> series) =>
        new(series, [.. Notes.Distinct()]) { Decisions = [.. Decisions.Distinct()] };
}
