using NodaTime;

namespace HydroStream.Feeds.Tables;

/// <summary>The rows of one member of one run.</summary>
/// <param name="Issued">Null if the table does not say.</param>
/// <param name="Member">Null if the table has no members.</param>
/// <param name="Rows">In the order of the file.</param>
/// <param name="Instants">The time of each row.</param>
internal sealed record MemberRows(
    DateTimeOffset? Issued,
    string? Member,
    List<StampedRow> Rows,
    DateTimeOffset[] Instants
);

/// <summary>Divides one station's rows among forecast runs and their members.</summary>
internal sealed class RunRows(TableOutline outline, RunColumns columns, DateTimeZone zone, ReadOptions options)
{
    /// <summary>
    /// A lead without a unit that gets this far is in hours, since forecasts of so many days are rare.
    /// </summary>
    private const int LongLeadHours = 48;

    private const int LongestLeadHours = Hour.PerYear;

    public List<MemberRows> Divide(List<StampedRow> rows)
    {
        var issueStamps = columns.Issue is { } issue ? rows.ConvertAll(row => ReadIssue(issue, row.Row)) : null;

        // One run may be too short to show whether days come first, so the whole table decides.
        var order = options.DateOrder
            ?? TimestampResolver.InferDateOrder(outline.Sheet, [.. rows, .. issueStamps ?? []]);
        var issues = issueStamps is null ? new DateTimeOffset?[rows.Count] : ToInstants(issueStamps, order);
        var leads = columns.Lead is { } lead ? ReadLeads(lead, rows) : null;
        var memberColumn = FindMemberColumn(rows, issues, leads);

        var members = new List<MemberRows>();
        var groups = Enumerable
            .Range(0, rows.Count)
            .GroupBy(i => (Issued: issues[i], Member: memberColumn is { } column ? rows[i].Row[column] : null));
        foreach (var group in groups.OrderBy(group => group.Key.Issued))
        {
            var ofMember = group.Select(i => rows[i]).ToList();
            var instants = leads is null
                ? TimestampResolver.ToInstants(outline.Sheet, ofMember, zone, order)
                : [.. group.Select(i => group.Key.Issued.GetValueOrDefault() + leads[i])];
            members.Add(new MemberRows(group.Key.Issued, group.Key.Member, ofMember, instants));
        }
        return members;
    }

    private StampedRow ReadIssue(TimeColumns issue, Row row) =>
        issue.Read(row) is { } stamp
            ? new StampedRow(row, stamp)
            : throw outline.Sheet.Error(
                row,
                $"'{row}' has no time of issue that can be read. Give every row one, such as 2024-05-01T06:00."
            );

    private DateTimeOffset?[] ToInstants(List<StampedRow> issues, DateOrder order)
    {
        var issueZone = IssueZone(issues[0]);
        var instantByStamp = issues
            .DistinctBy(issue => issue.Stamp)
            .ToDictionary(
                issue => issue.Stamp,
                issue => TimestampResolver.ToInstants(outline.Sheet, [issue], issueZone, order)[0]
            );
        return [.. issues.Select(issue => instantByStamp[issue.Stamp])];
    }

    /// <summary>
    /// Runs are often named in UTC even where the other times are local, and their heading then says so.
    /// </summary>
    private DateTimeZone IssueZone(StampedRow first)
    {
        var namesUtc =
            columns.Issue?.Columns.Any(column =>
                outline.Headings[column].Text.Contains("UTC", StringComparison.OrdinalIgnoreCase)
            ) == true;
        return namesUtc && columns.Issue is { } issue
            ? TableTimeZone.Find(
                outline with
                {
                    Time = issue,
                },
                first,
                options with
                {
                    Timezone = null,
                },
                new ReadingLog()
            )
            : zone;
    }

    private List<TimeSpan> ReadLeads(ColumnHeading heading, List<StampedRow> rows)
    {
        var numbers = NumberParser.For(
            outline.Sheet,
            rows.Select(row => new Cell(row.Row, heading.Column)),
            options.Decimal
        );
        var leads = rows.ConvertAll(row => numbers.Parse(row.Row, heading.Column));
        var hoursPerUnit = HoursPerUnit(heading, leads.Max());
        var impossible = leads.FindIndex(lead => !(Math.Abs(lead * hoursPerUnit) <= LongestLeadHours));
        if (impossible >= 0)
        {
            throw outline.Sheet.Error(rows[impossible].Row, $"'{heading.Text}' is empty or over a year. Mend the row.");
        }
        return leads.ConvertAll(lead => TimeSpan.FromHours(lead * hoursPerUnit));
    }

    private int HoursPerUnit(ColumnHeading lead, double longest)
    {
        bool States(params string[] units) =>
            lead.HasAnyWord(units) || units.Contains(lead.UnitLikeText, StringComparer.OrdinalIgnoreCase);

        if (States("d", "day", "days"))
        {
            return Hour.PerDay;
        }
        var hasOtherUnit = lead.UnitLikeText is not null || States("min", "minutes", "s", "seconds");
        if (States("h", "hr", "hrs", "hour", "hours", "fhr") || (!hasOtherUnit && longest >= LongLeadHours))
        {
            return 1;
        }
        throw new InputException(
            $"{outline.Sheet.Source}: '{lead.Text}' does not say whether it is in hours or days. "
                + "Call the column lead_hours or lead_days."
        );
    }

    /// <summary>A column called number holds members only if a run has several rows for one time.</summary>
    private int? FindMemberColumn(List<StampedRow> rows, DateTimeOffset?[] issues, List<TimeSpan>? leads)
    {
        if (columns.Member is not { } member)
        {
            return null;
        }
        if (!member.HasName(RunColumns.NumberName) || options.Columns.ContainsKey(RunColumns.MemberKey))
        {
            return member.Column;
        }
        var timeCount = rows.Select((row, i) => (issues[i], row.Stamp, leads?[i])).Distinct().Count();
        var numberCount = rows.Select(row => row.Row[member.Column]).Distinct().Count();
        var countsRows = numberCount == rows.Count;
        var isRunWithOneNumber = numberCount == 1 && columns.Issue is not null;
        return isRunWithOneNumber || (timeCount < rows.Count && !countsRows) ? member.Column : null;
    }
}
