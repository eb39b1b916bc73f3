using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Terrain;
using HydroStream.Siting.Rivers;

namespace HydroStream.Planning.Terrain;

/// <summary>The streams of a tested DEM and of a better one, on a common grid.</summary>
internal sealed record StreamComparison(StreamMatch Match, RiverNetwork Tested, RiverNetwork Reference, CellGrid Grid)
{
    /// <summary>For a fair comparison, both DEMs are resampled and cut to the land that they share.</summary>
    public static StreamComparison Of(TerrainFile tested, TerrainFile reference, double cellM, double streamKm2)
    {
        var layout = LayoutWithCellSize(reference, cellM);
        var cellCount = (long)layout.Width * layout.Height;
        InputLimits.Check(
            reference.Path,
            "the number of cells",
            cellCount,
            InputLimits.GridCells,
            "Crop it, or raise --cell-m."
        );
        var grid = layout.ToCellGrid();
        var testedDem = tested.ResampleOnto(layout, grid);
        var referenceDem = reference.ResampleOnto(layout, grid);
        for (var cell = 0; cell < grid.Length; cell++)
        {
            if (float.IsNaN(testedDem.Values[cell] + referenceDem.Values[cell]))
            {
                testedDem.Values[cell] = float.NaN;
                referenceDem.Values[cell] = float.NaN;
            }
        }

        var testedRivers = ExtractRivers(testedDem, streamKm2);
        var referenceRivers = ExtractRivers(referenceDem, streamKm2);
        if (referenceRivers.Count == 0)
        {
            throw new InputException(
                $"{tested.Path} and {reference.Path} share no land with a stream of {streamKm2} km². "
                    + "Check their coordinate systems, or lower --stream-km2."
            );
        }
        var match = StreamMatch.Compare(grid, testedRivers, referenceRivers);
        return new StreamComparison(match, testedRivers, referenceRivers, referenceDem.Grid);
    }

    private static RasterLayout LayoutWithCellSize(TerrainFile dem, double cellM)
    {
        const double RoundingTolerance = 1e-6;
        var middleCellSize = dem.Grid.Size(dem.Grid.Height / 2);
        var scaleX = cellM / middleCellSize.WidthM;
        var scaleY = cellM / middleCellSize.HeightM;
        return dem.Layout with
        {
            Width = Math.Max((int)(dem.Layout.Width / scaleX + RoundingTolerance), 1),
            Height = Math.Max((int)(dem.Layout.Height / scaleY + RoundingTolerance), 1),
            DX = dem.Layout.DX * scaleX,
            DY = dem.Layout.DY * scaleY,
        };
    }

    private static RiverNetwork ExtractRivers(TerrainFile dem, double streamKm2)
    {
        var drainage = RoutedTerrain.Of(dem, new TerrainSettings(), _ => { }).Drainage;
        return RiverNetwork.Extract(drainage, dem.Values, cell => drainage.AreaKm2[cell] >= streamKm2);
    }
}
