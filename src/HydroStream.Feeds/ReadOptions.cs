using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using NodaTime;

namespace HydroStream.Feeds;

/// <summary>What a user may say about a file that the file does not say itself.</summary>
/// <remarks>
/// The names of the properties are YAML keys. Their names and order also go into stored signatures, so changing
/// either makes the store discard what it has read.
/// </remarks>
internal record ReadOptions
{
    [Description("The time that each value covers, such as 15min, 1h or 1d. Default: from the stamps.")]
    public TimeSpan? Interval { get; init; }

    [Description("Whether a stamp marks the start (default) or the end of its interval.")]
    public IntervalEdge? Stamp { get; init; }

    [Description("The zone of stamps that name none, such as Europe/Paris or UTC+01. Default: UTC.")]
    public DateTimeZone? Timezone { get; init; }

    [Description(
        "The unit of the values, such as l/s, mm or K; it overrides the file's. A list gives one for each variable."
    )]
    public IReadOnlyList<string> Unit { get; init; } = [];

    [Description("A factor for every value, such as 0.1 for tenths of a millimetre.")]
    public double? Scale { get; init; }

    [Description(
        "The file's names for our columns, such as { time: Datum, flow_m3s: Abfluss }; as an option, flow_m3s=Abfluss."
    )]
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    [Description("Decides dates such as 01/02/2024.")]
    public DateOrder? DateOrder { get; init; }

    [Description("Decides numbers such as 1,234.")]
    public DecimalMark? Decimal { get; init; }

    [Description("Which row counts when two give different values for one time.")]
    public RepeatedRows? Repeats { get; init; }

    [Description("Whether a year-by-month sheet names a water year by the year of its start or of its end.")]
    public IntervalEdge? WaterYear { get; init; }

    [Description("The worksheet of an xlsx or xls file. Default: the only one that holds a table.")]
    public string? Sheet { get; init; }

    [Description("The station to take from a provider, or from a file that holds several.")]
    public string? Station { get; init; }

    [Description("For float gaugings: the mean velocity as a share of the surface's. Default: 0.8.")]
    [Range(0.1, 1)]
    public double FloatFactor { get; init; } = 0.8;

    [Description(
        "For grids: the time in each file's name, such as yyyyMMddHHmm. Without a year, a calendar day of any year."
    )]
    public string? TimeFromName { get; init; }

    [Description(
        "Whether precipitation or energy is the amount of one step, a total since midnight (day) or a counter (run)."
    )]
    public AccumulationPeriod? Accumulation { get; init; }

    [Description("The series to take where a station has several, such as a USGS time_series_id.")]
    public string? Series { get; init; }
}
