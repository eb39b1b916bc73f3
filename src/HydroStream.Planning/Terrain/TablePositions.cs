using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;

namespace HydroStream.Planning.Terrain;

/// <summary>Reads positions from a table, in the coordinates of a terrain.</summary>
internal static class TablePositions
{
    /// <summary>Uses the row's latitude and longitude if it can, and otherwise its x and y.</summary>
    public static MapPoint Read(PlainTable table, Row row, TerrainFile terrain, string columnPrefix = "")
    {
        var latColumn = table.FindColumn($"{columnPrefix}lat", $"{columnPrefix}latitude");
        if (latColumn < 0 || terrain.Layout.Crs is not { } crs)
        {
            var x = table.RequiredNumber(row, table.RequireColumn($"{columnPrefix}x", $"{columnPrefix}easting_m"));
            var y = table.RequiredNumber(row, table.RequireColumn($"{columnPrefix}y", $"{columnPrefix}northing_m"));
            return new MapPoint(x, y);
        }

        var lat = table.RequiredNumber(row, latColumn);
        var lon = table.RequiredNumber(row, table.RequireColumn($"{columnPrefix}lon", $"{columnPrefix}longitude"));
        var position = crs.FromLatLon([new GeoPoint(lat, lon)])[0];
        if (!double.IsFinite(position.X + position.Y))
        {
            throw table.Error(row, "this latitude and longitude cannot be placed on the terrain.");
        }
        return position;
    }
}
