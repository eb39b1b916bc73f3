using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Hydrology.Records;

/// <summary>The constants of Tsegaye's (2018) checks of a record.</summary>
internal record RecordRules
{
    [
        Description(
            "Up to this share of missing months is filled with the station's own mean for the month; "
                + "more, from neighbours. Default: 0.1."
        ),
        Range(0.0, 1)
    ]
    public double OwnMeanShare { get; init; } = 0.1;

    [Description("The share of a month that readings must cover for it to count. Default: 0.8."), Range(0.0, 1)]
    public double MonthCoverage { get; init; } = 0.8;

    [Description("The months that must be measured for a year to be tested. Default: 6."), Range(1, 12)]
    public int LeastMonths { get; init; } = 6;

    [Description("The month in which a year begins. Default: 1."), Range(1, 12)]
    public int YearStarts { get; init; } = 1;

    [
        Description(
            "The R² above which neighbours extend a record by regression; below it, the mean does. Default: 0.6."
        ),
        Range(0.0, 1)
    ]
    public double ExtensionR2 { get; init; } = 0.6;

    [Description("Of the tests for homogeneity, trend and a bend. Default: 0.05."), Range(0.0001, 0.5)]
    public double Significance { get; init; } = 0.05;

    [Description("The years in Mann-Whitney's first group. Default: one short of half."), Range(1, 1000)]
    public int? FirstYears { get; init; }

    [Description("Upper edges of flow classes, to add a duration curve counted by classes."), Range(0.0, 1e7)]
    public IReadOnlyList<double> BinsM3s { get; init; } = [];
}
