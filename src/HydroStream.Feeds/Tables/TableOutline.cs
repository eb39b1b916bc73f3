namespace HydroStream.Feeds.Tables;

/// <summary>What the top of a sheet shows of a table that has a row for each time.</summary>
/// <param name="Sheet">The cells.</param>
/// <param name="Preamble">The lines above the header.</param>
/// <param name="Header">The headings.</param>
/// <param name="Time">The columns that hold a row's time.</param>
/// <param name="TopRows">The first row of data and some that follow it.</param>
internal sealed record TableOutline(
    Sheet Sheet,
    Preamble Preamble,
    TableHeader Header,
    TimeColumns Time,
    List<Row> TopRows
)
{
    public List<ColumnHeading> Headings => Header.Headings;

    /// <summary>An error at the line of the header.</summary>
    public InputException Error(string message) => Sheet.Error(Header.Row ?? TopRows[0], message);

    /// <summary>The dates themselves decide if they can, and else their heading.</summary>
    public DateOrder DateOrderOf(List<StampedRow> rows) =>
        TimestampResolver.InferDateOrder(Sheet, rows, Headings[Time.Columns[0]].AsWritten.DateOrder);
}
