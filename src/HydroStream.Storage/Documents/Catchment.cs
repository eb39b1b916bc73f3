using HydroStream.Hydrology.Terrain;

namespace HydroStream.Storage.Documents;

/// <summary>
/// A basin's terrain after processing: all that the stages need of it, so that they never open the raster.
/// </summary>
/// <param name="Signature">A signature of the settings and files that it was made from.</param>
/// <param name="Tree">The reaches.</param>
/// <param name="Centre">The middle of the basin.</param>
/// <param name="Stations">The sites and gauges.</param>
/// <param name="Warnings">Warnings about the terrain, repeated at every start.</param>
internal sealed record Catchment(
    string Signature,
    ReachTree Tree,
    GeoPoint Centre,
    IReadOnlyList<Station> Stations,
    IReadOnlyList<string> Warnings
);
