using System.Collections.Concurrent;
using HydroStream.Feeds;
using HydroStream.Feeds.Dem;
using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Forecasting.Basins;

/// <summary>
/// Shaded relief on a grid of degrees, row by row from the north-west. Each shade runs from 1, dark, to 255; 0 is no
/// land.
/// </summary>
internal sealed record Relief(
    double South,
    double West,
    double North,
    double East,
    int Width,
    int Height,
    byte[] Shades
);

/// <summary>Shades the land around each basin from its own DEM. The result is kept in memory only.</summary>
internal sealed class ReliefMaps
{
    private const int CellsAcross = 400;
    private const double MarginShare = 0.35;

    /// <summary>With more basins the map is too small to show relief, and their DEMs would take long to read.</summary>
    private const int MostBasins = 12;

    private readonly ConcurrentDictionary<string, Lazy<Relief?>> _reliefByCatchment = new();

    public List<Relief> Of(BasinCatalog basins)
    {
        var withDem = basins.All.Where(basin => basin.Settings.Terrain.HasDem).ToList();

        Relief? ReliefOf(Basin basin) =>
            _reliefByCatchment
                .GetOrAdd($"{basin.Id}/{basin.Catchment.Signature}", _ => new(() => Make(basin, basins)))
                .Value;

        return withDem.Count > MostBasins ? [] : [.. withDem.Select(ReliefOf).OfType<Relief>()];
    }

    /// <summary>Returns null where this process cannot read the DEM, as a web server in a cluster may not.</summary>
    private static Relief? Make(Basin basin, BasinCatalog basins)
    {
        var layout = LayoutAround([.. basins.GeometryOf(basin).Samples.Select(sample => sample.Point)]);
        var terrain = basin.Settings.Terrain;
        try
        {
            var dem = terrain.TileFolder is { } folder
                ? DemMosaic.Read(new CopernicusTiles(folder, terrain.BaseUrl, _ => { }), layout)
                : RoutedTerrain.ReadDem(terrain, _ => { }).ResampleOnto(layout, layout.ToCellGrid());
            var southEast = layout.ToMapPoint(layout.Width, layout.Height);
            return new Relief(
                southEast.Y,
                layout.X0,
                layout.Y0,
                southEast.X,
                layout.Width,
                layout.Height,
                Shade(dem.Grid, dem.Values)
            );
        }
        catch (Exception error) when (error is InputException or MissingLibraryException or IOException)
        {
            return null;
        }
    }

    private static RasterLayout LayoutAround(List<GeoPoint> points)
    {
        const double LeastSpanDeg = 0.02;
        var south = points.Min(point => point.Lat);
        var west = points.Min(point => point.Lon);
        var heightDeg = Math.Max(points.Max(point => point.Lat) - south, LeastSpanDeg);
        var widthDeg = Math.Max(points.Max(point => point.Lon) - west, LeastSpanDeg);
        var cellsPerSpan = CellsAcross / (1 + 2 * MarginShare);
        return new RasterLayout(
            CellsAcross,
            CellsAcross,
            X0: west - MarginShare * widthDeg,
            DX: widthDeg / cellsPerSpan,
            Y0: south + (1 + MarginShare) * heightDeg,
            DY: -heightDeg / cellsPerSpan,
            Crs.Wgs84
        );
    }

    /// <summary>The light comes from the north-west, 45° above the horizon.</summary>
    private static byte[] Shade(CellGrid grid, float[] heightsM)
    {
        var shades = new byte[grid.Width * grid.Height];
        for (var row = 0; row < grid.Height; row++)
        {
            var size = grid.Size(row);
            for (var column = 0; column < grid.Width; column++)
            {
                var cell = grid.Cell(column, row);
                var eastward = (heightsM[cell + 1] - heightsM[cell - 1]) / (2 * size.WidthM);
                var southward = (heightsM[cell + grid.Stride] - heightsM[cell - grid.Stride]) / (2 * size.HeightM);
                var light =
                    (Math.Sqrt(0.5) + (eastward + southward) / 2)
                    / Math.Sqrt(1 + eastward * eastward + southward * southward);
                shades[row * grid.Width + column] = double.IsNaN(light)
                    ? (byte)0
                    : (byte)(1 + 254 * Math.Clamp(light, 0, 1));
            }
        }

        return shades;
    }
}
