using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Pipeline.Basins;

/// <summary>A site or gauge on the reach tree.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Reach">The reach at whose outlet it stands.</param>
/// <param name="Position">After snapping.</param>
/// <param name="AreaKm2">The area that drains to it. In a basin of one reach it may differ from the reach's, and scales its flow.</param>
/// <param name="MovedM">How far snapping moved it.</param>
internal sealed record Station(string Id, int Reach, GeoPoint Position, double AreaKm2, double? MovedM)
{
    /// <summary>Its regional curve at 1, 2 … 100 %, if the basin has one.</summary>
    public double[]? RegionalM3s { get; init; }
}

/// <summary>A line for the map.</summary>
internal sealed record River(IReadOnlyList<GeoPoint> Course, double AreaKm2);

/// <summary>A basin's terrain after processing: all that the stages need of it, so that they never open the raster.</summary>
/// <param name="Signature">Of the settings and files that it was made from.</param>
/// <param name="Tree">The reaches.</param>
/// <param name="Centre">The middle of the basin.</param>
/// <param name="Stations">The sites and gauges.</param>
/// <param name="Warnings">Doubts about the terrain, repeated at every start.</param>
internal sealed record Catchment(
    string Signature,
    ReachTree Tree,
    GeoPoint Centre,
    IReadOnlyList<Station> Stations,
    IReadOnlyList<string> Warnings
);

/// <summary>The bulky part of a processed terrain, which only ingestors and maps need.</summary>
/// <param name="Crs">The terrain's coordinate system.</param>
/// <param name="Samples">Points all over each unit.</param>
/// <param name="Rivers">The larger streams.</param>
internal sealed record Geometry(string? Crs, IReadOnlyList<Sample> Samples, IReadOnlyList<River> Rivers)
{
    /// <summary>Closed rings around the land that is modelled.</summary>
    public IReadOnlyList<IReadOnlyList<GeoPoint>> Outlines { get; init; } = [];

    public Footprint ToFootprint(ReachTree? tree = null) =>
        new(Samples, Crs is null ? null : new(Crs))
        {
            UnitHeightsM = tree?.Reaches[0].MeanElevationM is null
                ? null
                : [.. tree.Reaches.Select(reach => reach.MeanElevationM ?? 0)],
        };
}
