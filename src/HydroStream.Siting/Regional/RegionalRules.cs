using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Siting.Regional;

/// <summary>The constants of the regional methods.</summary>
internal record RegionalRules
{
    [
        Description("The least ratio of the site's area to a gauge's at which the area ratio holds. Default: 0.5."),
        Range(0.0, 1)
    ]
    public double LeastAreaRatio { get; init; } = 0.5;

    [Description("The largest such ratio. Default: 1.5."), Range(1.0, 1000)]
    public double MostAreaRatio { get; init; } = 1.5;

    [
        Description(
            "A gauge gives the monthly ratios if it has more years than this; failing that, the "
                + "longest does. Default: 40."
        ),
        Range(0.0, 1000)
    ]
    public double LongRecordYears { get; init; } = 40;

    [Description(
        "The gauge that gives the area ratio, the monthly ratios and the series. Default: the nearest in area."
    )]
    public string? Source { get; init; }
}
