namespace HydroStream.Feeds.Tables;

/// <summary>Collects the rows below a header that have a time, and refuses rows that are malformed.</summary>
internal static class DataRowReader
{
    public static List<StampedRow> Read(TableOutline outline, List<string> notes)
    {
        var (sheet, _, header, time, topRows) = outline;
        var firstLine = header.Row?.Line + 1 ?? topRows[0].Line;
        var rows = new List<StampedRow>();
        // One data row without a readable time is tolerated, but only if no other data row follows it.
        Row? unreadable = null;
        foreach (var rawRow in sheet.Rows.Where(row => row.Line >= firstLine && !row.IsComment))
        {
            var row = TimeColumns.JoinDateAndClock(sheet, rawRow);
            var stamp = time.Read(row);
            if (stamp is null && !LooksLikeData(row, time, followsData: rows.Count > 0))
            {
                continue;
            }
            if (unreadable is not null)
            {
                throw sheet.Error(
                    unreadable,
                    $"'{unreadable}' has no date that can be read. Write it as 2024-05-01T13:00, or remove the row."
                );
            }
            if (stamp is null)
            {
                unreadable = row;
                continue;
            }
            CheckCellCount(sheet, row, header);
            rows.Add(new StampedRow(row, stamp.Value));
        }
        if (unreadable is not null)
        {
            notes.Add(
                $"{sheet.Source}, line {unreadable.Line}: '{unreadable}' has no date, "
                    + "and was passed over as a footer or a half-written row."
            );
        }
        return rows;
    }

    /// <summary>
    /// Words in place of the time are a repeated header, a subtotal or a footer. Digits there, or numbers beside an
    /// empty time, are data whose time could not be read.
    /// </summary>
    private static bool LooksLikeData(Row row, TimeColumns time, bool followsData)
    {
        var timeText = row[time.Columns[0]];
        if (timeText.Length > 0)
        {
            return char.IsDigit(timeText[0]);
        }
        return followsData && row.Cells.Any(NumberParser.IsNumeric);
    }

    private static void CheckCellCount(Sheet sheet, Row row, TableHeader header)
    {
        var columnCount = header.Headings.Count;
        var extraCells = row.Cells.Skip(columnCount);
        var hasExtraValue = extraCells.Any(cell =>
            cell.Length > 0 && (NumberParser.IsNumeric(cell) || sheet.IsBlankSeparated)
        );
        // Blanks do not show which cell is missing, unless there is only one column of values.
        var lacksUnknownCell = sheet.IsBlankSeparated && row.Cells.Length < columnCount && columnCount > 2;
        if (hasExtraValue || lacksUnknownCell)
        {
            throw sheet.Error(
                row,
                $"the row has {row.Cells.Length} cells and the heading {columnCount}. {Advice(sheet, row, header)}"
            );
        }
    }

    private static string Advice(Sheet sheet, Row row, TableHeader header)
    {
        if (row.Cells.Length < header.Headings.Count)
        {
            return "Blanks do not show which is missing, so write -99 for a missing value.";
        }

        var mayHaveDecimalCommas =
            sheet.Delimiter == ','
            && row.Cells.Length < 2 * header.Headings.Count
            && !row.Cells.Any(cell => cell.Contains('.') && NumberParser.IsNumeric(cell));
        if (mayHaveDecimalCommas)
        {
            return "Quote decimal commas, or give every column a heading.";
        }

        return header.Row is null
            ? "No heading was found. Put a row that names every column above the data."
            : $"Line {header.Row.Line} was taken as the heading. Put a row that names every column right "
                + "above the data.";
    }
}
