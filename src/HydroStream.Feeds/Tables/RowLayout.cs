using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>The usual layout: a header, then a row for each time, with a column for each quantity.</summary>
internal sealed class RowLayout(
    Sheet sheet,
    TableRequest request,
    TableHeader header,
    TimeColumns time,
    RunColumns runs,
    Row firstDataRow
) : ITableLayout
{
    private readonly List<string> _notes = [];
    private readonly ValueColumnFinder _valueColumns = new(
        sheet.Source,
        request,
        runs.Others(header.Headings),
        time,
        firstDataRow
    );

    public Sheet Sheet => sheet;

    private ReadOptions Options => request.Options;

    public bool HasWantedColumn() => request.Quantities.Any(quantity => _valueColumns.Find(quantity, _notes).Count > 0);

    public TimeSeriesTable Read()
    {
        var rows = DataRowReader.Read(sheet, header, time, _notes);
        if (rows.Count == 0)
        {
            throw sheet.Error(firstDataRow, "no row has a date and time that can be read.");
        }
        var zone = TableTimeZone.Find(sheet, header, time, rows[0], Options);
        CheckChosenColumnsExist();
        RefuseUnwantedRuns();
        var quantities = FindQuantities();
        var numbers = NumberParser.For(sheet, ValueCells(rows, quantities), Options.Decimal);
        if (Options.Scale is not null && quantities.Count > 1)
        {
            throw HeaderError(
                "`scale:` would apply to every variable here. List the table once for each, with `variable:`."
            );
        }

        var stationHeading = header.Headings.Find(heading => heading.IsStation);
        var series = new List<TableSeries>();
        foreach (var station in rows.GroupBy(row => stationHeading is null ? "" : row.Row[stationHeading.Column]))
        {
            foreach (var member in Divide([.. station], zone))
            {
                var steps = ToTimeSteps(member, zone);
                var reader = new ColumnReader(sheet, request, header.Headings, steps, numbers, _notes);
                foreach (var columns in quantities)
                {
                    var read = reader.ReadSeries(station.Key, columns);
                    series.Add(read with { Issued = member.Issued, Member = member.Member });
                }
            }
        }
        return new TimeSeriesTable(series, [.. _notes.Distinct()]);
    }

    private void RefuseUnwantedRuns()
    {
        if (!request.ReadsRuns && (runs.Issue?.Columns[0] ?? runs.Member?.Column) is { } column)
        {
            throw HeaderError(
                $"the column '{header.Headings[column].Text}' marks a forecast, which must not pass for observed "
                    + "weather. Read it with `provider: table` and `role: forecast`, or rename the column."
            );
        }
    }

    private List<MemberRows> Divide(List<StampedRow> rows, DateTimeZone zone)
    {
        if (runs != RunColumns.None)
        {
            return new RunRows(sheet, header, runs, zone, Options).Divide(rows);
        }
        var instants = TimestampResolver.ToInstants(sheet, rows, zone, Options.DateOrder);
        return [new MemberRows(Issued: null, Member: null, rows, instants)];
    }

    private void CheckChosenColumnsExist()
    {
        foreach (var (standardName, nameInFile) in Options.Columns)
        {
            if (!header.Headings.Exists(heading => heading.HasName(nameInFile)))
            {
                throw HeaderError(
                    $"there is no column '{nameInFile}' for {standardName}. Mend `columns:`; the file has {header.Row}."
                );
            }
        }
    }

    private List<QuantityColumns> FindQuantities() =>
        request
            .Quantities.Select(quantity => new QuantityColumns(quantity, _valueColumns.Find(quantity, _notes)))
            .Where(columns => columns.Headings.Count > 0)
            .ToList();

    private static IEnumerable<Cell> ValueCells(List<StampedRow> rows, List<QuantityColumns> quantities)
    {
        var headings = quantities.SelectMany(columns => columns.Headings).ToList();
        return rows.SelectMany(row => headings.Select(heading => new Cell(row.Row, heading.Column)));
    }

    /// <summary>Sorts one series' rows by time, and gives each time its interval.</summary>
    private TimeStep[] ToTimeSteps(MemberRows member, DateTimeZone zone)
    {
        var groups = GroupByInstant(member.Rows, member.Instants);
        var datesOnly = runs.Lead is null && member.Rows.TrueForAll(row => row.Stamp.Time is null);
        var options = Options with { Stamp = Options.Stamp ?? time.MarkedEdge(header.Headings) };
        var isRun = member.Issued is not null || member.Member is not null;
        var stamps = groups.ConvertAll(group => group.Instant);
        var intervals = SeriesIntervals.Infer(stamps, datesOnly, zone, options, isRun);
        if (options.Stamp != IntervalEdge.End)
        {
            ApplyEndColumn(groups.ConvertAll(group => group.Rows[0]), intervals, zone);
        }
        return [.. groups.Zip(intervals, (group, interval) => new TimeStep(interval, group.Rows))];
    }

    /// <summary>Lists each instant once, in order, with its rows in the order of the file.</summary>
    private static List<RowsAtInstant> GroupByInstant(List<StampedRow> rows, DateTimeOffset[] instants)
    {
        var order = Enumerable.Range(0, rows.Count).OrderBy(i => instants[i].UtcTicks).ToArray();
        var sortedRows = Array.ConvertAll(order, i => rows[i].Row);
        var groups = new List<RowsAtInstant>(rows.Count);
        var first = 0;
        for (var next = 1; next <= order.Length; next++)
        {
            var instant = instants[order[first]];
            if (next == order.Length || instants[order[next]] != instant)
            {
                groups.Add(new RowsAtInstant(instant, new ArraySegment<Row>(sortedRows, first, next - first)));
                first = next;
            }
        }
        return groups;
    }

    /// <summary>Where a column gives each row's end time, that replaces the end that the step implies.</summary>
    private void ApplyEndColumn(List<Row> rows, TimeInterval[] intervals, DateTimeZone zone)
    {
        bool HoldsTimes(ColumnHeading heading) =>
            rows.TrueForAll(row => Timestamp.Parse(row[heading.Column])?.Time is not null);

        var endHeading = header.Headings.Find(heading => heading.IsEnd && HoldsTimes(heading));
        if (endHeading is null)
        {
            return;
        }
        var endStamps = rows.ConvertAll(row => new StampedRow(
            row,
            Timestamp.Parse(row[endHeading.Column]).GetValueOrDefault()
        ));
        var ends = TimestampResolver.ToInstants(sheet, endStamps, zone, Options.DateOrder);
        for (var i = 0; i < intervals.Length; i++)
        {
            if (ends[i] < intervals[i].Start)
            {
                throw sheet.Error(rows[i], "the row ends before it starts.");
            }
            intervals[i] = new TimeInterval(intervals[i].Start, ends[i]);
        }
    }

    private InputException HeaderError(string message) => sheet.Error(header.Row ?? firstDataRow, message);

    private readonly record struct RowsAtInstant(DateTimeOffset Instant, ArraySegment<Row> Rows);
}
