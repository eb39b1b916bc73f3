namespace HydroStream.Feeds.Tables;

/// <summary>The columns of a weather table that say which forecast run and which member a row belongs to.</summary>
/// <param name="Issue">When the row's run was issued.</param>
/// <param name="Lead">The time since the issue, in a table that has no other time.</param>
/// <param name="Member">The ensemble member.</param>
internal sealed record RunColumns(TimeColumns? Issue, ColumnHeading? Lead, ColumnHeading? Member)
{
    public const string IssuedKey = "issued";
    public const string LeadKey = "lead";
    public const string MemberKey = "member";

    /// <summary>ECMWF's name for the member. Other tables count their rows under it.</summary>
    public const string NumberName = "number";

    private static readonly string[] IssueNames = Combine(
        "issued issue issuance run init initial initialization initialisation initialized reference ref base cycle "
            + "forecast_reference forecast_issue forecast_issued forecast_run model_run",
        " at on time date datetime timestamp hour start",
        " utc"
    );
    private static readonly string[] ValidNames = Combine("valid target", " at time date datetime", " utc");
    private static readonly string[] LeadNames = Combine(
        "lead lead_time step horizon forecast_period forecast_step forecast_hour fhr",
        " h hr hrs hour hours d day days"
    );
    private static readonly string[] MemberNames = Combine(
        "member ensemble ens ensemble_member ens_member realization realisation perturbation",
        " id no number name"
    );

    public static RunColumns None { get; } = new(Issue: null, Lead: null, Member: null);

    /// <summary>The keys under `columns:` that name them.</summary>
    public static IReadOnlyList<string> Keys { get; } = [IssuedKey, LeadKey, MemberKey];

    public static RunColumns Find(List<ColumnHeading> headings, List<Row> dataRows, TableRequest request)
    {
        if (!request.IsWeather)
        {
            return None;
        }
        var chosen = request.Options.Columns;
        var free = headings.FindAll(heading => !chosen.Values.Any(heading.HasName));
        List<ColumnHeading> Named(string key, string[] usualNames) =>
            chosen.TryGetValue(key, out var name)
                ? headings.FindAll(heading => heading.HasName(name))
                : free.FindAll(heading => usualNames.Any(heading.HasName));

        var member = Named(MemberKey, MemberNames).FirstOrDefault();
        if (member is null && request.ReadsRuns)
        {
            member = free.Find(heading => heading.HasName(NumberName));
        }
        var lead = Named(LeadKey, LeadNames).FirstOrDefault();
        var issueHeadings = Named(IssuedKey, IssueNames);
        if (issueHeadings.Count == 0 && request.ReadsRuns)
        {
            issueHeadings = BesideValidTime(free, hasLead: lead is not null);
        }
        var issue = TimeColumnFinder.Find(issueHeadings, dataRows[0], chosen.GetValueOrDefault(IssuedKey), dataRows);

        // A column that is plainly the issue is not passed over because its first cell is unreadable.
        var plainIssue = issueHeadings.Find(heading => chosen.ContainsKey(IssuedKey) || heading.HasName(IssuedKey));
        issue ??= plainIssue is null ? null : new TimeColumns([plainIssue.Column]) { AllowsNumericDates = true };

        var runs = new RunColumns(issue, Lead: null, member);
        var time = TimeColumnFinder.Find(
            runs.Others(headings),
            dataRows[0],
            chosen.GetValueOrDefault("time"),
            dataRows
        );
        if (issue is null || time is not null)
        {
            return runs;
        }

        // With no other time and no lead, a heading such as reference_time gives the time of an observation.
        return lead is null ? runs with { Issue = null } : runs with { Lead = lead };
    }

    /// <summary>The headings that are left for times and values.</summary>
    public List<ColumnHeading> Others(List<ColumnHeading> headings) =>
        headings.FindAll(heading =>
            heading != Lead && heading != Member && Issue?.Columns.Contains(heading.Column) != true
        );

    /// <summary>Beside a valid time, forecast_date is the issue. So is time, in a table made from GRIB steps.</summary>
    private static List<ColumnHeading> BesideValidTime(List<ColumnHeading> headings, bool hasLead)
    {
        if (!headings.Exists(heading => ValidNames.Any(heading.HasName)))
        {
            return [];
        }
        bool IsIssue(ColumnHeading heading) =>
            heading.HasName("forecast_date")
            || heading.HasName("forecast_time")
            || (hasLead && heading.HasName("time"));

        return headings.FindAll(IsIssue);
    }

    /// <summary>Every name that one word of each list makes. A list that starts with a blank is optional.</summary>
    private static string[] Combine(params string[] lists)
    {
        string[] names = [""];
        foreach (var list in lists)
        {
            names = [.. names.SelectMany(name => list.Split(' ').Select(word => name + word))];
        }
        return names;
    }
}
