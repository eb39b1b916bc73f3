using System.Text.Json.Serialization;

namespace HydroStream.Hydrology.Terrain;

/// <summary>A stretch of river, together with its unit: the land that drains straight into it.</summary>
/// <param name="Downstream">The index of the next reach, or -1 at an outlet of the basin.</param>
/// <param name="AreaKm2">The unit's own area.</param>
/// <param name="LinkLengthM">The river's length from this reach's outlet to the next one's.</param>
/// <param name="BandsM">Median elevations of equal-area bands, lowest first; empty without elevations.</param>
/// <param name="CurveNumber">The unit's mean SCS curve number, if one is given.</param>
/// <param name="GlacierShare">The share of the unit, from its top down, that is ice.</param>
internal sealed record Reach(
    int Downstream,
    double AreaKm2,
    double LinkLengthM,
    double[] BandsM,
    double? CurveNumber = null,
    double GlacierShare = 0
)
{
    [JsonIgnore]
    public double? MeanElevationM => BandsM.Length > 0 ? BandsM.Average() : null;
}
