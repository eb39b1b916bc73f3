using HydroStream.Hydrology.Terrain;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>Traces a basin's outlines and rivers on the globe, with few enough vertices to draw on a map.</summary>
internal static class MapLines
{
    private const int VerticesPerOutline = 300;
    private const int VerticesPerLink = 24;
    private const int PositionDecimals = 6;

    /// <summary>A stream is drawn if it drains the basin's area divided by this, and at least two cells.</summary>
    private const int BasinToStreamAreaRatio = 200;

    public static List<IReadOnlyList<GeoPoint>> Outlines(RoutedTerrain terrain, HashSet<int> basinCells)
    {
        var outlines = new List<IReadOnlyList<GeoPoint>>();
        foreach (var ring in Outline.Trace(terrain.Drainage.Grid, basinCells))
        {
            var corners = Thin(ring, VerticesPerOutline).Append(ring[0]);
            var mapPoints = corners.Select(corner => terrain.File.Layout.ToMapPoint(corner.Column, corner.Row));
            outlines.Add(Array.ConvertAll(terrain.Crs.ToLatLon(mapPoints), Round));
        }
        return outlines;
    }

    public static List<RiverLine> Rivers(RoutedTerrain terrain, double basinKm2, HashSet<int> basinCells)
    {
        var minAreaKm2 = Math.Max(basinKm2 / BasinToStreamAreaRatio, 2 * terrain.Drainage.Grid.RowAreaKm2(0));
        var links = new List<ThinnedLink>();
        foreach (var link in Streams.Trace(terrain.Drainage, minAreaKm2))
        {
            var cells = link.Cells.Where(basinCells.Contains).ToList();
            if (cells.Count > 1)
            {
                links.Add(new ThinnedLink([.. Thin(cells, VerticesPerLink), cells[^1]], link.AreaKm2));
            }
        }

        // All vertices are transformed in one call, and then handed back to their links in order.
        var points = terrain.CellCentresToLatLon(links.SelectMany(link => link.Cells));
        var rivers = new List<RiverLine>();
        var start = 0;
        foreach (var link in links)
        {
            var end = start + link.Cells.Count;
            rivers.Add(new RiverLine(points[start..end].Select(Round).ToList(), link.AreaKm2));
            start = end;
        }
        return rivers;
    }

    /// <summary>Rounds a position to about a tenth of a metre.</summary>
    public static GeoPoint Round(GeoPoint point) =>
        new(Math.Round(point.Lat, PositionDecimals), Math.Round(point.Lon, PositionDecimals));

    private static IEnumerable<T> Thin<T>(IReadOnlyCollection<T> vertices, int maxCount) =>
        vertices.Chunk(vertices.Count / maxCount + 1).Select(chunk => chunk[0]);

    private sealed record ThinnedLink(List<int> Cells, double AreaKm2);
}
