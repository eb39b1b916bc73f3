using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Siting.Regional;

namespace HydroStream.Planning.Regional;

/// <summary>The options of the `regional` command.</summary>
internal sealed record RegionalSettings : RegionalRules
{
    [
        Description("The ungauged place's catchment. Default: the middle of the gauges'."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? AreaKm2 { get; init; }

    [Description("Its mean annual rain, for the regression on area and rain."), Range(1.0, 20_000)]
    public double? RainMm { get; init; }

    [Description("The method to write. Default: the one with the least error.")]
    public RegionalMethod? Method { get; init; }

    [Description(
        "true makes the gauges' curves of monthly means, as the studies do. "
            + "Default: of each record's own step, a day at least."
    )]
    public bool Monthly { get; init; }
}
