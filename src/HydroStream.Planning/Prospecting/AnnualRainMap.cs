using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using HydroStream.Planning.Terrain;

namespace HydroStream.Planning.Prospecting;

/// <summary>Mean annual rain over a terrain, given as one number, a raster, or a table of stations.</summary>
internal static class AnnualRainMap
{
    /// <summary>Returns a function that gives the rain at a cell, in mm.</summary>
    public static Func<int, double> Read(FilePath source, TerrainFile terrain)
    {
        if (double.TryParse(source.Written, out var uniformMm))
        {
            return _ => uniformMm;
        }
        var isTable =
            Path.GetExtension(source.Full).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".xlsx" or ".xls";
        if (isTable)
        {
            return InterpolateStations(PlainTable.Read(source.Full), terrain);
        }
        var raster = TerrainFile.ReadValues(source.Full).ResampleOnto(terrain.Layout, terrain.Grid);
        var rainMm = raster.Values;
        return cell => rainMm[cell];
    }

    private static Func<int, double> InterpolateStations(PlainTable table, TerrainFile terrain)
    {
        var rainColumn = table.RequireColumn("mean_annual_mm", "rain_mm", "precipitation_mm");
        var cellSize = terrain.Grid.Size(terrain.Grid.Height / 2);
        LocalPoint InMetres(MapPoint point) =>
            new(point.X / terrain.Layout.DX * cellSize.WidthM, point.Y / terrain.Layout.DY * cellSize.HeightM);

        var stations = table.Rows.ConvertAll(row => InMetres(TablePositions.Read(table, row, terrain)));
        var stationRainMm = table.Rows.ConvertAll(row => table.RequiredNumber(row, rainColumn));
        return cell =>
        {
            var centre = InMetres(terrain.CellCentre(cell));
            var weights = ArealRain.Weights(Interpolation.InverseDistance, stations, [centre])[0];
            return weights.Select((weight, station) => weight * stationRainMm[station]).Sum();
        };
    }
}
