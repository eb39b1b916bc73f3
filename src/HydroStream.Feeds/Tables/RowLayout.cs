using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>The usual layout: a header, then a row for each time, with a column for each quantity.</summary>
internal sealed class RowLayout(TableOutline outline, TableRequest request, RunColumns runs) : ITableLayout
{
    /// <summary>No exchange clears below this price, so only a lower number is a code for a missing one.</summary>
    private const double LowestPriceEurMwh = -600;

    private readonly ReadingLog _log = new();
    private readonly LabelledRows? _labels = LabelledRows.Find(outline, request);

    public Sheet Sheet => outline.Sheet;

    private ReadOptions Options => request.Options;

    /// <summary>A table of labelled rows may list one parameter after another, so its top need not show ours.</summary>
    public bool HasWantedColumn() => _labels is not null || FindQuantities(outline).Count > 0;

    public TimeSeriesTable Read()
    {
        var rows = DataRowReader.Read(outline, _log.Notes);
        if (rows.Count == 0)
        {
            throw Sheet.Error(outline.TopRows[0], "no row has a date and time that can be read.");
        }
        var publisher = Sheet.Dialect.Name.Length > 0 ? $", as {Sheet.Dialect.Name} writes it" : "";
        _log.Decisions.Add($"Layout: {Sheet.Shape}{publisher}, with data from line {rows[0].Row.Line}.");
        new Declarations(outline, Options, _log).RefuseExtremes();
        rows = RowVersions.KeepBest(outline, rows);
        return _labels?.Widen(rows) is { } wide ? Read(wide.Outline, wide.Rows) : Read(outline, rows);
    }

    private TimeSeriesTable Read(TableOutline table, List<StampedRow> rows)
    {
        var zone = TableTimeZone.Find(table, rows[0], Options, _log);
        CheckChosenColumnsExist(table);
        RefuseUnwantedRuns();
        var quantities = FindQuantities(table);
        if (quantities.Count == 0)
        {
            throw ValueColumnFinder.NoColumnError(table, request);
        }
        if (Options.Scale is not null && quantities.Count > 1)
        {
            throw table.Error(
                "`scale:` would apply to every variable here. List the table once for each, with `variable:`."
            );
        }
        var numbers = NumberParser.For(Sheet, ValueCells(rows, quantities), Options.Decimal);
        numbers.LowestRealValue = request.Quantities is [Quantity.Price] ? LowestPriceEurMwh : 0;

        var declarations = new Declarations(table, Options, _log);
        numbers.MissingCodes = declarations.MissingCodes();
        var timing = new RowTiming(table, request, zone, _log) { CountsFromIssue = runs.Lead is not null };
        var stationHeading = table.Headings.Find(heading => heading.IsStation);
        var series = new List<TableSeries>();
        var onlyStation = stationHeading is null ? declarations.Station() : "";
        foreach (
            var station in rows.GroupBy(row => stationHeading is null ? onlyStation : row.Row[stationHeading.Column])
        )
        {
            foreach (var member in Divide([.. station], zone))
            {
                var cells = new CellReader(table, request, timing.StepsOf(member), numbers);
                var reader = new ColumnReader(table, request, cells, _log);
                foreach (var columns in quantities)
                {
                    var read = reader.ReadSeries(station.Key, columns);
                    series.Add(read with { Issued = member.Issued, Member = member.Member });
                }
            }
        }
        return _log.ToTable(series);
    }

    private void RefuseUnwantedRuns()
    {
        if (!request.ReadsRuns && (runs.Issue?.Columns[0] ?? runs.Member?.Column) is { } column)
        {
            throw outline.Error(
                $"the column '{outline.Headings[column].Text}' marks a forecast, which must not pass for observed "
                    + "weather. Read it with `provider: table` and `role: forecast`, or rename the column."
            );
        }
    }

    private List<MemberRows> Divide(List<StampedRow> rows, DateTimeZone zone)
    {
        if (runs != RunColumns.None)
        {
            return new RunRows(outline, runs, zone, Options).Divide(rows);
        }
        var instants = TimestampResolver.ToInstants(Sheet, rows, zone, Options.DateOrder ?? outline.DateOrderOf(rows));
        return [new MemberRows(Issued: null, Member: null, rows, instants)];
    }

    private void CheckChosenColumnsExist(TableOutline table)
    {
        foreach (var (standardName, nameInFile) in Options.Columns)
        {
            if (!table.Headings.Exists(heading => heading.HasName(nameInFile)))
            {
                throw table.Error(
                    $"there is no column '{nameInFile}' for {standardName}. Mend `columns:`; the file has "
                        + $"{table.Header.Row}."
                );
            }
        }
    }

    private List<QuantityColumns> FindQuantities(TableOutline table)
    {
        var finder = new ValueColumnFinder(table, request, runs.Others(table.Headings));
        return request
            .Quantities.Select(quantity => new QuantityColumns(quantity, finder.Find(quantity, _log.Notes)))
            .Where(columns => columns.Headings.Count > 0)
            .ToList();
    }

    private static IEnumerable<Cell> ValueCells(List<StampedRow> rows, List<QuantityColumns> quantities)
    {
        var headings = quantities.SelectMany(columns => columns.Headings).ToList();
        return rows.SelectMany(row => headings.Select(heading => new Cell(row.Row, heading.Column)));
    }
}
