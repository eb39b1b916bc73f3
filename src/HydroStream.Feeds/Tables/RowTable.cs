using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>The usual layout: a heading, then a row for each time.</summary>
internal sealed class RowTable(Sheet sheet, TableRequest request, Row? header, List<Heading> headings, TimeColumns time)
{
    private const int RowsSearched = 300;

    private readonly List<string> _notes = [];

    private ReadOptions Options => request.Options;

    /// <summary>Finds the first row of data that stands under a heading with something we want.</summary>
    /// <param name="sheet">The cells.</param>
    /// <param name="request">What is wanted.</param>
    /// <param name="nearMiss">Set, if still null, when there is a table that lacks the wanted columns.</param>
    public static Func<TimeTable>? Recognise(Sheet sheet, TableRequest request, ref InputException? nearMiss)
    {
        var head = sheet.Rows.Take(RowsSearched).Select(row => sheet.Delimiter == ' ' ? JoinClock(row) : row).ToList();
        for (var first = 0; first < head.Count; first++)
        {
            if (
                head[first].IsComment
                || head[first].Cells.Length < 2
                || !head[first].Cells.Any(cell => cell.Any(char.IsAsciiDigit))
            )
            {
                continue;
            }
            foreach (var (header, headings) in HeadingsAbove(sheet, head, first))
            {
                if (
                    TimeColumns.Find(
                        headings,
                        head[first],
                        request.Options.Columns.GetValueOrDefault("time"),
                        head.Skip(first)
                    )
                        is not { } time
                    || (header is not null && time.Read(header) is not null)
                )
                {
                    continue;
                }
                var table = new RowTable(sheet, request, header, headings, time);
                if (request.Quantities.Any(quantity => table.ColumnsOf(quantity, head[first]).Count > 0))
                {
                    return () => table.Read(head[first]);
                }
                nearMiss ??= sheet.Error(
                    header ?? head[first],
                    $"no column of '{header ?? head[first]}' is known as {string.Join(" or ", request.Quantities.Select(Units.Word))}. "
                        + $"Name it with `columns: {{ {request.Quantities[0].Column()}: … }}`."
                );
            }
        }
        return null;
    }

    /// <summary>Two rows for one time: a value beats a gap, and two different values need the user's word.</summary>
    public static Reading Reconcile(Sheet sheet, Row row, Reading earlier, Reading later, ReadOptions options) =>
        double.IsNaN(earlier.Value) || (options.Repeats == RepeatedRows.Last && !double.IsNaN(later.Value)) ? later
        : double.IsNaN(later.Value) || earlier.Value == later.Value || options.Repeats == RepeatedRows.First ? earlier
        : throw sheet.Error(
            row,
            $"{later.Start.ToIso()} appears twice, with different values. If the file is in local time, set `timezone:`; "
                + "otherwise set `repeats:` to first or last."
        );

    /// <summary>The nearest rows above that could be the heading, a row of units folded into the one above it.</summary>
    private static IEnumerable<(Row? Header, List<Heading> Headings)> HeadingsAbove(
        Sheet sheet,
        List<Row> head,
        int first
    )
    {
        List<Heading> Of(IEnumerable<string> cells) => [.. cells.Select((cell, column) => new Heading(column, cell))];
        static bool IsUnit(string cell) =>
            Enum.GetValues<Quantity>().Any(quantity => Units.Find(quantity, cell) is not null);

        var above = Enumerable.Range(0, first).Reverse();
        foreach (
            var i in above.Where((i, nth) => nth < 3 || head[i + 1].IsComment).Where(i => head[i].Cells.Length > 1)
        )
        {
            if (i > 0 && head[i].Cells.Any(IsUnit) && head[i - 1].Cells.Length >= head[i].Cells.Length)
            {
                var units = Array.ConvertAll(head[i].Cells, cell => cell.Trim('(', ')', '[', ']', '-'));
                yield return (
                    head[i],
                    Of(
                        head[i - 1]
                            .Cells.Select(
                                (cell, c) => c < units.Length && units[c].Length > 0 ? $"{cell} ({units[c]})" : cell
                            )
                    )
                );
            }
            // With blanks as delimiters, a date and its time became one cell, so their two headings must too.
            var cells = head[i].Cells;
            var joined =
                sheet.Delimiter == ' ' && cells.Length > head[first].Cells.Length && head[first][0].Contains(' ');
            if (
                head[i].Cells.Any(cell => cell.Any(char.IsLetter) && Stamp.Parse(cell) is null)
                && (sheet.Delimiter != ' ' || cells.Length - (joined ? 1 : 0) == head[first].Cells.Length)
            )
            {
                yield return (head[i], Of(joined ? [$"{cells[0]} {cells[1]}", .. cells[2..]] : cells));
            }
        }
        if (head.Take(first).All(row => row.IsComment))
        {
            yield return (null, Of(head[first].Cells.Select(_ => "")));
        }
    }

    private static Row JoinClock(Row row) =>
        Array.FindIndex(row.Cells, TimeColumns.IsClock) is > 0 and var at
            ? row with
            {
                Cells = [.. row.Cells[..(at - 1)], $"{row[at - 1]} {row[at]}", .. row.Cells[(at + 1)..]],
            }
            : row;

    private List<Heading> ColumnsOf(Quantity quantity, Row sample)
    {
        if (
            (
                Options.Columns.GetValueOrDefault(quantity.Column())
                ?? Options.Columns.GetValueOrDefault(quantity.Word())
            ) is
            { } chosen
        )
        {
            return headings.FindAll(heading => heading.Text == chosen) is [_, ..] exact
                ? exact
                : headings.FindAll(heading => heading.Is(chosen));
        }
        var values = headings.FindAll(heading =>
            !time.Columns.Contains(heading.Column) && !heading.IsStation && !heading.IsRemark
        );
        if (values.FindAll(heading => heading.Measures(quantity)) is [_, ..] named)
        {
            // A maximum, a running total or the water's temperature is never taken for the plain quantity.
            var extremes =
                quantity == Quantity.Temperature
                    ? named.FindAll(heading => heading.HasAny(["min", "tmin", "minimum", "max", "tmax", "maximum"]))
                    : [];
            var plain = named.FindAll(heading =>
                !heading.IsSecondary
                || (quantity == Quantity.Level && heading.HasAny(["water"]))
                || (quantity == Quantity.Pet && heading.HasAny(["sim"]))
            );
            _notes.AddRange(
                plain.Count > 0 || extremes.Count == 2
                    ? []
                    :
                    [
                        $"{sheet.Source}: '{named[0].Text}' is not taken as {quantity.Word()}. If it is, say so with `columns: {{ {quantity.Column()}: … }}`.",
                    ]
            );
            return plain.Count > 0 || extremes.Count != 2 ? plain : extremes;
        }
        // A lone column of numbers is what was asked for, unless its name says otherwise.
        var numeric = values.FindAll(heading =>
            Numbers.IsNumeric(sample[heading.Column])
            || (heading.Text.Length > 0 && Numbers.IsBlank(sample[heading.Column]))
        );
        return request.Quantities.Count == 1 && numeric is [var only] && !Enum.GetValues<Quantity>().Any(only.Measures)
            ? numeric
            : [];
    }

    private TimeTable Read(Row sample)
    {
        var rows = Body() is [_, ..] body
            ? body
            : throw sheet.Error(sample, "no row has a date and time that can be read.");
        var (zone, options) = (time.Zone(sheet, header, headings, rows[0], Options), time.Marks(headings, Options));
        foreach (
            var (ours, theirs) in Options.Columns.Where(column => !headings.Exists(heading => heading.Is(column.Value)))
        )
        {
            throw sheet.Error(
                header ?? sample,
                $"there is no column '{theirs}' for {ours}. Mend `columns:`; the file has {header}."
            );
        }
        var columns = request
            .Quantities.Select(quantity => (Quantity: quantity, Headings: ColumnsOf(quantity, sample)))
            .Where(c => c.Headings.Count > 0)
            .ToList();
        var numbers = Numbers.For(
            sheet,
            rows.SelectMany(row => columns.SelectMany(c => c.Headings).Select(h => (row.Row, row.Row[h.Column]))),
            Options.Decimal
        );
        var station = headings.Find(heading => heading.IsStation)?.Column;
        if (Options.Scale is not null && columns.Count > 1)
        {
            throw sheet.Error(
                header ?? sample,
                "`scale:` would apply to every variable here. List the table once for each, with `variable:`."
            );
        }

        var series = new List<TableSeries>();
        foreach (var group in rows.GroupBy(row => station is null ? "" : row.Row[station.Value]))
        {
            var own = group.ToList();
            var stamps = Timeline.Place(sheet, own, zone, Options.DateOrder);
            var times = ByTime(stamps, own);
            var intervals = Timeline.Intervals(
                times.ConvertAll(at => at.Time),
                own.TrueForAll(row => row.Stamp.Time is null),
                zone,
                options
            );
            intervals = TimeColumns.Bounded(
                sheet,
                headings,
                [.. times.Select(at => at.Rows[0])],
                intervals,
                zone,
                options
            );
            foreach (var (quantity, candidates) in columns)
            {
                var (taken, readings) = Choose(quantity, candidates, heading =>
                    Readings(quantity, heading, times, intervals, numbers)
                );
                series.Add(
                    new(
                        group.Key,
                        quantity,
                        readings,
                        $"{Conversion.For(sheet.Source, quantity, taken, request, []).UnitName} in '{taken.Text}'"
                    )
                );
            }
        }
        return new(series, [.. _notes.Distinct()]);
    }

    private List<(Row Row, Stamp Stamp)> Body()
    {
        var rows = new List<(Row Row, Stamp Stamp)>();
        Row? stray = null;
        foreach (var read in sheet.Rows.Where(row => row.Line > (header?.Line ?? 0) && !row.IsComment))
        {
            var row = sheet.Delimiter == ' ' ? JoinClock(read) : read;
            if (time.Read(row) is not { } stamp)
            {
                // Words here are a repeated heading, a subtotal or a footer; digits are a row that we failed to read.
                var undated = row[time.Columns[0]].Length == 0 && rows.Count > 0 && row.Cells.Any(Numbers.IsNumeric);
                if (undated || char.IsDigit(row[time.Columns[0]].FirstOrDefault()))
                {
                    stray = stray is null ? row : throw Unreadable(stray);
                }
                continue;
            }
            if (stray is not null)
            {
                throw Unreadable(stray);
            }
            if (
                row.Cells.Skip(headings.Count)
                    .Any(cell => cell.Length > 0 && (Numbers.IsNumeric(cell) || sheet.Delimiter == ' '))
                || (sheet.Delimiter == ' ' && row.Cells.Length < headings.Count && headings.Count > 2)
            )
            {
                throw sheet.Error(
                    row,
                    $"the row has {row.Cells.Length} cells and the heading {headings.Count}. Quote decimal commas, and write -99 for a missing value."
                );
            }
            rows.Add((row, stamp));
        }
        if (stray is not null)
        {
            _notes.Add(
                $"{sheet.Source}, line {stray.Line}: '{stray}' has no date, and was passed over as a footer or a half-written row."
            );
        }
        return rows;
    }

    /// <summary>Each time once, in order, with its rows in the order of the file.</summary>
    private static List<(DateTimeOffset Time, ArraySegment<Row> Rows)> ByTime(
        DateTimeOffset[] stamps,
        List<(Row Row, Stamp Stamp)> rows
    )
    {
        int[] order = [.. Enumerable.Range(0, rows.Count).OrderBy(i => stamps[i].UtcTicks)];
        var (sorted, times) = (
            Array.ConvertAll(order, i => rows[i].Row),
            new List<(DateTimeOffset, ArraySegment<Row>)>(rows.Count)
        );
        for (int first = 0, next = 1; next <= order.Length; next++)
        {
            if (next == order.Length || stamps[order[next]] != stamps[order[first]])
            {
                times.Add((stamps[order[first]], new(sorted, first, next - first)));
                first = next;
            }
        }
        return times;
    }

    private InputException Unreadable(Row row) =>
        sheet.Error(row, $"'{row}' has no date that can be read. Write it as 2024-05-01T13:00, or remove the row.");

    private Reading[] Readings(
        Quantity quantity,
        Heading heading,
        List<(DateTimeOffset Time, ArraySegment<Row> Rows)> times,
        (DateTimeOffset Start, DateTimeOffset End)[] intervals,
        Numbers numbers
    )
    {
        var conversion = Conversion.For(sheet.Source, quantity, heading, request, _notes);
        // Its own flags are those named after it, else those beside it, else the only ones.
        var remarks = headings.FindAll(other => other.IsRemark);
        var remark = (
            remarks.Find(heading.SharesAWordWith)
            ?? remarks.Find(other => other.Column == heading.Column + 1)
            ?? (remarks is [var only] ? only : null)
        )?.Column;
        var trace = quantity == Quantity.Precipitation ? "T" : null;
        Reading Of(Row row, int i) =>
            conversion.Apply(
                intervals[i].Start,
                intervals[i].End,
                row[heading.Column] == trace ? 0 : numbers.Parse(row, heading.Column),
                Qualities.Of(
                    remark is null ? "" : row[remark.Value],
                    row[heading.Column].Equals("ice", StringComparison.OrdinalIgnoreCase) ? "ice" : ""
                )
            );

        var readings = new Reading[times.Count];
        for (var i = 0; i < readings.Length; i++)
        {
            readings[i] = Of(times[i].Rows[0], i);
            foreach (var repeat in times[i].Rows[1..])
            {
                readings[i] = Reconcile(sheet, repeat, readings[i], Of(repeat, i), Options);
            }
        }
        return readings;
    }

    /// <summary>Of several columns for one quantity the first is taken, provided that the others tell the same story.</summary>
    private (Heading Taken, Reading[] Readings) Choose(
        Quantity quantity,
        List<Heading> columns,
        Func<Heading, Reading[]> read
    )
    {
        bool IsDepth(Heading heading) => heading.StatedUnit(quantity)?.PerArea == true;

        // A depth beside a rate is the same flow divided by somebody's figure for the area.
        var rivals = columns.TrueForAll(IsDepth) ? columns : columns.FindAll(heading => !IsDepth(heading));
        var taken = read(rivals[0]);
        if (quantity == Quantity.Temperature && rivals is [{ IsSecondary: true }, { IsSecondary: true } other])
        {
            // The day's mean is halfway between its extremes.
            return (rivals[0], [.. taken.Zip(read(other), (a, b) => a with { Value = (a.Value + b.Value) / 2 })]);
        }
        foreach (var rival in rivals.Skip(1))
        {
            var pairs = taken
                .Zip(read(rival), (a, b) => (A: a.Value, B: b.Value))
                .Where(pair => !double.IsNaN(pair.A + pair.B))
                .ToList();
            if (
                pairs.Count == 0
                || pairs.Sum(pair => Math.Abs(pair.A - pair.B)) > 0.02 * pairs.Sum(pair => Math.Abs(pair.A))
            )
            {
                throw new InputException(
                    $"{sheet.Source}: '{rivals[0].Text}' and '{rival.Text}' both look like {quantity.Word()}, and they disagree. "
                        + $"Choose with `columns: {{ {quantity.Column()}: \"{rivals[0].Text}\" }}`."
                );
            }
        }
        return (rivals[0], taken);
    }
}
