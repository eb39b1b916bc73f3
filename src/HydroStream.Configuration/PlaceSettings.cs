using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Configuration;

/// <summary>A place on a river, as the id of a site or gauge or as a position.</summary>
[ShortForm("id")]
internal sealed record PlaceSettings : PositionSettings
{
    [Description("A site or gauge of this basin, instead of a position.")]
    public string? Id { get; init; }

    [
        Description("The catchment area there. It guides snapping, and in a basin without terrain it is the place."),
        Range(0.0, 1e7, MinimumIsExclusive = true)
    ]
    public double? AreaKm2 { get; init; }
}
