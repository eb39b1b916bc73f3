using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using HydroStream.Configuration;
using HydroStream.Feeds.Tables;
using HydroStream.Forecasting.Availability;
using NodaTime;

namespace HydroStream.Reports;

/// <summary>What a report is asked. Each property is an option of `export` and a parameter of the API.</summary>
internal sealed record Query
{
    [Description("A site's or gauge's id. Repeat it, or give several with commas, or * for all.")]
    public IReadOnlyList<string> Site { get; init; } = [];

    [Description(
        "The first time, included; UTC unless it names an offset. "
            + "A bare date is a local day wherever the report counts local days."
    )]
    public Timestamp? From { get; init; }

    [Description("The end, not included.")]
    public Timestamp? To { get; init; }

    [Description(
        "hour, or the local day, month or year. Default: hour for history, day for losses, and quarter "
            + "hours for a schedule."
    )]
    public CalendarStep? Step { get; init; }

    [Description("Writes times with this zone's offset, and takes times without one as its own: Europe/Vienna.")]
    public DateTimeZone? Timezone { get; init; }

    [Description("For a schedule: kw (default), mw, kwh or mwh.")]
    public ScheduleUnit Unit { get; init; }

    [Description("true sums the schedule over the built plants, or over those that are named.")]
    public bool Total { get; init; }

    [Description("The forecast as it stood at this time. Default: the current one.")]
    public Timestamp? Issued { get; init; }

    [Description("rolling (default), all, or a month from 1 to 12.")]
    public string? Period { get; init; }

    [Description("A season, as local months: 6,7,8."), Range(1, 12)]
    public IReadOnlyList<int> Months { get; init; } = [];

    [Description("The local day. Default: the day after the forecast was issued.")]
    public Timestamp? Day { get; init; }

    [Description("p10, p50 (default) or p90.")]
    public Quantile Quantile { get; init; } = Quantile.P50;

    [Description("How long the work takes. Default: 8."), Range(1, 1104)]
    public int Hours { get; init; } = 8;

    [Description("The local hours within which the work must lie, such as 7-17.")]
    public string? WorkingHours { get; init; }

    [Description("true keeps the work off Saturday and Sunday.")]
    public bool Weekdays { get; init; }

    [Description("The flow below which a day is low. Default: from below_q."), Range(0.0, 1e7)]
    public double? BelowM3s { get; init; }

    [
        Description("The point of the whole-record duration curve below which a day is low. Default: 95."),
        Range(0.0, 100)
    ]
    public double BelowQ { get; init; } = 95;

    public static Dictionary<string, PropertyInfo> Keys { get; } = YamlBinder.Keys(typeof(Query));

    public HourRange Range(DateTimeZone? zone = null) =>
        StationReports.Range(
            From?.ToDateTimeOffset(Timezone ?? zone ?? DateTimeZone.Utc),
            To?.ToDateTimeOffset(Timezone ?? zone ?? DateTimeZone.Utc)
        );
}
