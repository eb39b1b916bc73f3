using HydroStream.Configuration;
using HydroStream.Feeds.Dem;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Http;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Forecasting.Basins;

/// <summary>A terrain raster with its drainage worked out.</summary>
/// <param name="File">The raster.</param>
/// <param name="Drainage">Where its water goes.</param>
/// <param name="FilledM">The elevations with depressions filled; null without a DEM.</param>
internal sealed record RoutedTerrain(TerrainFile File, Drainage Drainage, float[]? FilledM)
{
    /// <summary>Reads a basin's raster, or fetches the Copernicus DEM around its sites and gauges.</summary>
    public static RoutedTerrain OfBasin(BasinSettings basin, Action<string> progress)
    {
        var terrain = basin.Terrain;
        if (terrain.TileFolder is not { } folder)
        {
            return Load(terrain, progress);
        }
        try
        {
            var tiles = new CopernicusTiles(folder, terrain.BaseUrl, progress);
            return new CopernicusTerrain(terrain, [.. basin.Outlets], tiles).Load(progress);
        }
        catch (Exception error) when (error is ProviderException or IOException)
        {
            // As bad input, the failure stops this basin alone.
            throw terrain.Location.Error($"the Copernicus DEM could not be fetched. {error.Message}", "dem");
        }
    }

    public static RoutedTerrain Load(TerrainSettings terrain, Action<string> progress)
    {
        if (!terrain.HasDem)
        {
            var path = terrain.FlowDirections
                ?? throw terrain.Location.Error("this needs a terrain with a `dem` or `flow_directions`.");
            var (grid, directions) = TerrainFile.ReadDirections(path.Full, CrsOf(terrain), terrain.Encoding);
            var drainage = new Drainage(directions, counted: CellsInOutline(terrain, grid));
            return new RoutedTerrain(grid, drainage, FilledM: null);
        }

        return Of(ReadDem(terrain, progress), terrain, progress);
    }

    public static TerrainFile ReadDem(TerrainSettings terrain, Action<string> progress)
    {
        var dem = DownloadedTiles.Read(terrain.Dem.Select(path => path.Full), CrsOf(terrain), terrain.DemUnit);
        if (dem.Warning is { } warning)
        {
            progress($"warning: {warning}");
        }

        return dem;
    }

    public static RoutedTerrain Of(TerrainFile dem, TerrainSettings terrain, Action<string> progress)
    {
        progress($"filling depressions in {dem.Grid.Width} × {dem.Grid.Height} cells");
        var terminals = Terminals.Sea(dem.Grid, dem.Values, terrain.SeaLevelM);
        var filledM = Depressions.Fill(dem.Grid, dem.Values, terminals);
        if (terrain.Sinks.Count > 0)
        {
            terminals.AddRange(terrain.Sinks.Select(sink => FindSinkCell(dem, filledM, sink)).Distinct());
            filledM = Depressions.Fill(dem.Grid, dem.Values, terminals);
        }
        progress("routing flow");
        var directions = SteepestDescent.Route(dem.Grid, filledM, terminals);
        return new RoutedTerrain(dem, new Drainage(directions, dem.Values, CellsInOutline(terrain, dem)), filledM);
    }

    /// <summary>Finds a configured position on a raster, in fractional cells.</summary>
    public static RasterPosition Locate(TerrainFile file, IPosition position, string what)
    {
        var layout = file.Layout;
        var (x, y) = position switch
        {
            { X: { } easting, Y: { } northing } => (easting, northing),
            { Lat: { } lat, Lon: { } lon } when layout.Crs is { } crs => crs.FromLatLon([new GeoPoint(lat, lon)])[0],
            _ => throw position.Location.Error(
                $"{what} needs `x` and `y`, or `lat` and `lon` on a terrain with a coordinate system."
            ),
        };
        if (layout.Crs == Crs.Wgs84)
        {
            // A grid may count its longitudes on past the antimeridian.
            x += 360 * Math.Round((layout.ToMapPoint(layout.Width / 2.0, 0).X - x) / 360);
        }
        var onRaster = layout.ToRasterPosition(x, y);
        if (layout.Contains(onRaster.Column, onRaster.Row))
        {
            return onRaster;
        }
        var (west, south) = layout.ToMapPoint(0, layout.Height);
        var (east, north) = layout.ToMapPoint(layout.Width, 0);
        throw position.Location.Error(
            $"{what} at x {x:0.####}, y {y:0.####} lies outside the terrain {file.Path}, "
                + $"which spans x {west:0.####} to {east:0.####} and y {south:0.####} to {north:0.####}. "
                + "Give `x` and `y` in those coordinates or `lat` and `lon` in degrees, or use a larger terrain."
        );
    }

    public Snap SnapToRiver(IPoint point)
    {
        var (column, row) = Locate(File, point, point.Id);
        return Snapping.ToRiver(Drainage, column, row, point.AreaKm2)
            ?? throw point.Location.Error(
                $"{point.Id} lies outside the terrain's data or its `outline`. Check its position."
            );
    }

    /// <summary>The centres of cells, on the globe.</summary>
    public GeoPoint[] CellCentresToLatLon(IEnumerable<int> cells) => Crs.ToLatLon(cells.Select(File.CellCentre));

    public Crs Crs =>
        File.Layout.Crs
        ?? throw new InputException(
            $"{File.Path}: the raster has no coordinate system. Set `crs:` under `terrain`, such as EPSG:2154."
        );

    private static Crs? CrsOf(TerrainSettings terrain) => terrain.Crs is null ? null : new Crs(terrain.Crs);

    private static int FindSinkCell(TerrainFile dem, float[] filledM, PositionSettings sink)
    {
        var (column, row) = Locate(dem, sink, "the sink");
        return Terminals.SinkNear(dem.Grid, dem.Values, filledM, column, row)
            ?? throw sink.Location.Error(
                "the DEM has no depression near this sink. Move it into the closed basin, or use `outline:`."
            );
    }

    /// <summary>Marks the cells within the configured outline; null if there is no outline.</summary>
    private static bool[]? CellsInOutline(TerrainSettings terrain, TerrainFile file)
    {
        if (terrain.Outline is null)
        {
            return null;
        }
        var inside = VectorReader.RasterisePolygons(terrain.Outline.Full, file.Layout, file.Grid);
        if (!inside.Contains(true))
        {
            throw terrain.Location.Error(
                $"no polygon of {terrain.Outline.Full} lies on the terrain. Check its coordinate system.",
                "outline"
            );
        }
        return inside;
    }
}
