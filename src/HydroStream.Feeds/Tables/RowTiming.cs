using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>Sorts a series' rows by time, and gives each time its interval.</summary>
internal sealed class RowTiming(TableOutline outline, TableRequest request, DateTimeZone zone, ReadingLog log)
{
    /// <summary>Whether a row's time is its run's issue plus a lead.</summary>
    public bool CountsFromIssue { get; init; }

    private ReadOptions Options => request.Options;

    public TimeSteps StepsOf(MemberRows member)
    {
        var groups = GroupByInstant(member.Rows, member.Instants);
        var stamps = groups.ConvertAll(group => group.Instant);
        var datesOnly = !CountsFromIssue && member.Rows.TrueForAll(row => row.Stamp.Time is null);
        var statedEdge = Options.Stamp ?? outline.Time.MarkedEdge(outline.Headings);
        var ends = statedEdge == IntervalEdge.End ? null : new RowEnds(outline, zone, Options).Read(groups);
        var edge = statedEdge ?? (ends is null && !datesOnly ? InferEdge(member.Rows, stamps) : null);

        var isRun = member.Issued is not null || member.Member is not null;
        var statedInterval = Options.Interval ?? (isRun ? null : StatedInterval.Find(outline, stamps, log));
        var intervals = ends is null
            ? SeriesIntervals.Infer(
                stamps,
                datesOnly,
                zone,
                Options with
                {
                    Stamp = edge,
                    Interval = statedInterval,
                },
                isRun
            )
            : [.. stamps.Zip(ends, (start, end) => new TimeInterval(start, end))];
        var shift = Options.Stamp is null ? ShiftToPublishersDay(intervals, datesOnly) : TimeSpan.Zero;
        if (shift != TimeSpan.Zero)
        {
            intervals = Array.ConvertAll(intervals, interval => new TimeInterval(
                interval.Start + shift,
                interval.End + shift
            ));
        }

        var reason = statedInterval is null ? "from the spacing of the rows" : "as stated";
        var marks =
            shift == TimeSpan.Zero
                ? $"a stamp marks its {(edge == IntervalEdge.End ? "end" : "start")}"
                : $"a day begins {shift.TotalHours:+0;-0} h from its stamp, as it does for "
                    + $"{outline.Sheet.Dialect.Name}";
        TimeStep[] steps = [.. groups.Zip(intervals, (group, interval) => new TimeStep(interval, group.Rows))];
        return new TimeSteps(steps, ends ?? stamps)
        {
            HasStatedIntervals = datesOnly || ends is not null || statedEdge is not null || statedInterval is not null,
            AreOfRun = isRun,
            Account = ends is null
                ? $"{TimeWords.Of(intervals[0].End - intervals[0].Start)}, {reason}; {marks}"
                : "each row gives its own end",
        };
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

    /// <summary>
    /// Meters and prices are exported by whole days, so days that run from 01:00 to 24:00 have end stamps.
    /// </summary>
    private IntervalEdge? InferEdge(List<StampedRow> rows, List<DateTimeOffset> stamps)
    {
        if (outline.Sheet.Dialect.Stamp is { } usual)
        {
            return usual;
        }
        var namesStart = outline.Time.Columns.Any(column => outline.Headings[column].IsStart);
        if (request.Quantities is not [Quantity.Power or Quantity.Price] || stamps.Count < 3 || namesStart)
        {
            return null;
        }
        var step = stamps[1] - stamps[0];
        var coversWholeDays = stamps[0].TimeOfDay == step && stamps[^1].TimeOfDay == TimeSpan.Zero;
        var writesHour24 = rows.Exists(row => row.Stamp.Time == TimeSpan.FromDays(1));
        if (step > TimeSpan.FromHours(1) || !(coversWholeDays || writesHour24))
        {
            return null;
        }
        log.Notes.Add(
            $"{outline.Sheet.Source}: its days end with a row at midnight, so each stamp is taken as the end of its "
                + "interval. Set `stamp:` to confirm or change that."
        );
        return IntervalEdge.End;
    }

    private TimeSpan ShiftToPublishersDay(TimeInterval[] intervals, bool datesOnly)
    {
        var dialect = outline.Sheet.Dialect;
        var (start, end) = intervals[0];
        if (end - start != TimeSpan.FromDays(1))
        {
            return TimeSpan.Zero;
        }

        if (datesOnly)
        {
            return Options.Timezone is null ? dialect.DayStart : TimeSpan.Zero;
        }

        var noon = TimeSpan.FromDays(0.5);
        var isAtNoon = Instant.FromDateTimeOffset(start).InZone(zone).TickOfDay == noon.Ticks;
        return dialect.StampsDaysAtNoon && isAtNoon ? -noon : TimeSpan.Zero;
    }
}
