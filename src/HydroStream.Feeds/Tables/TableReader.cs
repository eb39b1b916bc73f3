namespace HydroStream.Feeds.Tables;

/// <summary>
/// Reads a table of values by time, in three steps: <see cref="Sheet.Candidates"/> cuts the file into cells in each
/// possible way, each <see cref="ITableLayout"/> is tried on each sheet, and the one that fits reads the series.
/// </summary>
internal static class TableReader
{
    public static TimeSeriesTable Read(string source, byte[] bytes, TableRequest request)
    {
        CheckChosenUnits(source, request);
        var rowLayouts = new RowLayoutFinder(request);
        var layouts = new List<ITableLayout>();
        foreach (var sheet in Sheet.Candidates(source, bytes, request.Options))
        {
            var layout = Recognise(sheet, request, rowLayouts);
            if (layout is null)
            {
                continue;
            }
            layouts.Add(layout);
            // A text file's sheets are the same text under other delimiters, so the first that fits is taken.
            if (!sheet.IsWorksheet)
            {
                break;
            }
        }

        if (layouts.Count > 1)
        {
            var sheetNames = string.Join(" and ", layouts.Select(layout => layout.Sheet.Source));
            throw new InputException($"{sheetNames} each hold a table. Set `sheet:` to choose.");
        }
        if (layouts.Count == 1)
        {
            return layouts[0].Read();
        }
        if (request.Quantities is [Quantity.Flow] && FloatGaugings.Read(source, bytes, request) is { } gaugings)
        {
            return gaugings;
        }
        throw rowLayouts.MissingColumnError ?? NoTableError(source, request);
    }

    private static ITableLayout? Recognise(Sheet sheet, TableRequest request, RowLayoutFinder rowLayouts)
    {
        if ((DayColumns.Unfold(sheet) ?? MonthColumns.Unfold(sheet)) is { } days)
        {
            return rowLayouts.Recognise(days);
        }

        ITableLayout? layout = YearByMonthLayout.Recognise(sheet, request);
        layout ??= rowLayouts.Recognise(HourColumns.Unfold(sheet, request.Options) ?? sheet);
        layout ??= SingleColumnLayout.Recognise(sheet, request);
        return layout;
    }

    private static void CheckChosenUnits(string source, TableRequest request)
    {
        foreach (var unit in request.Options.Unit)
        {
            if (!Units.Suits(request.Quantities, unit))
            {
                throw new InputException(
                    $"{source}: '{unit}' is not a unit here. Set `unit:` to {Units.Examples(request.Quantities[0])}."
                );
            }
        }
    }

    private static InputException NoTableError(string source, TableRequest request) =>
        new(
            $"{source}: no rows with a date and a value were found. Expected a heading such as "
                + $"'time,{request.Quantities[0].ColumnName()}' above rows such as '2024-05-01T13:00Z,1.25'."
        );
}
