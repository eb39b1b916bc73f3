using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Siting;

namespace HydroStream.Configuration;

/// <summary>
/// What `prospect` takes besides its constants: where the flow comes from, and the user's map layers.
/// </summary>
internal sealed record ProspectSettings : SitingRules
{
    [Description("Flow from a mean annual runoff, the same everywhere."), Range(0.0, 20_000, MinimumIsExclusive = true)]
    public double? RunoffMm { get; init; }

    [Description(
        "Flow from mean annual rain: a figure, a raster, or a table of gauges with lat, lon (or x, "
            + "y) and mean_annual_mm."
    )]
    public FilePath? RainMm { get; init; }

    [Description("Flow from the regional.csv that `regional` wrote.")]
    public FilePath? Regional { get; init; }

    [Description(
        "The share of rain that runs off: one value, or a line in the catchment's rain in m³/s, as intercept, "
            + "slope, least and most rain. Default: guessed by Turc's formula."
    )]
    public IReadOnlyList<double> RunoffCoefficient { get; init; } = [];

    [
        Description(
            "With runoff_mm or rain_mm, the Q95 of the assumed lognormal curve, as a share of the mean. Default: 0.15."
        ),
        Range(0.001, 0.99)
    ]
    public double LowFlowShare { get; init; } = 0.15;

    [Description("Power lines or substations. A field spare_kw limits what one can take.")]
    public IReadOnlyList<FilePath> Grid { get; init; } = [];

    [Description("Roads, for the distance from each powerhouse.")]
    public IReadOnlyList<FilePath> Roads { get; init; } = [];

    [Description("Existing plants, as points or as lines along their reaches. The basin's own plants count too.")]
    public IReadOnlyList<FilePath> ExistingPlants { get; init; } = [];

    [Description("Dams and reservoirs.")]
    public IReadOnlyList<FilePath> Dams { get; init; } = [];

    [Description("Areas or rivers that no scheme may touch, such as protected ones.")]
    public IReadOnlyList<FilePath> Forbid { get; init; } = [];

    [Description("Areas or rivers whose schemes are flagged with the file's name.")]
    public IReadOnlyList<FilePath> Flag { get; init; } = [];

    [
        Description(
            "How near a layer's point or line counts as touching the river, which a DEM draws only roughly. "
                + "Default: 150."
        ),
        Range(0.0, 1e5)
    ]
    public double BufferM { get; init; } = 150;
}
