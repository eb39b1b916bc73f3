namespace HydroStream.Feeds.Dialects;

/// <summary>The cells of one row that is made of a publisher's own format, with the line that it comes from.</summary>
internal sealed record NumberedCells(int Line, string[] Cells);
