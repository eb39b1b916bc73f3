using HydroStream.Configuration;
using HydroStream.Feeds.Dem;
using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Forecasting.Basins;

/// <summary>Routes the Copernicus DEM around some points, and widens it until their catchments are whole.</summary>
internal sealed class CopernicusTerrain(TerrainSettings terrain, IReadOnlyList<IPoint> points, CopernicusTiles tiles)
{
    private const double FirstMarginKm = 8;
    private const int MaxCellsPerStep = 3;
    private const double MaxSpanDeg = 5;

    /// <summary>Flat land always leaves a doubt, so a mere doubt widens the grid only up to this height.</summary>
    private const double MaxDoubtfulSpanDeg = 0.6;

    /// <summary>A larger grid is thinned, to bound the time and the memory.</summary>
    public long MaxCells { get; init; } = 16_000_000;

    public RoutedTerrain Load(Action<string> progress)
    {
        var box = GeoBox.Around([.. points.Concat<IPosition>(terrain.Sinks).Select(PositionOf)], FirstMarginKm);
        var firstTile = FindTileOf(points[0]);
        while (true)
        {
            var dem = DemMosaic.Read(tiles, LayoutOver(box, firstTile));
            RequireLand(dem);
            var land = RoutedTerrain.Of(dem, terrain, progress);
            var catchment = land.Drainage.Catchment(points.Select(point => land.SnapToRiver(point).Cell));
            var touched = CatchmentEdges.Touched(land.Drainage, catchment);
            RequireNoMissingTile(dem, touched);

            var wider = Widened(box, dem.Grid, touched);
            if (wider == box && Math.Max(box.HeightDeg, box.WidthDeg / 2) < MaxDoubtfulSpanDeg)
            {
                wider = Widened(
                    box,
                    dem.Grid,
                    CatchmentEdges.DoubtfulOutlets(land.Drainage, land.FilledM ?? [], catchment)
                );
            }
            if (wider == box)
            {
                tiles.KeepAbsences();
                return land;
            }
            box = wider;
        }
    }

    private static GeoPoint PositionOf(IPosition position) =>
        position is { Lat: { } lat, Lon: { } lon }
            ? new GeoPoint(lat, lon)
            : throw position.Location.Error("with `dem: copernicus`, a position is given as `lat` and `lon`.");

    private string FindTileOf(IPoint point)
    {
        var tile = DemTile.At(PositionOf(point));
        if (tiles.Find(tile) is { } path)
        {
            return path;
        }
        throw tiles.MayBeMissing(tile)
            ? NotOnLand(point, $"is at sea, or else {tiles.Address} lacks its tile {tile.Name30M}")
            : NotOnLand(point, "is at sea");
    }

    private void RequireLand(TerrainFile dem)
    {
        var sea = Terminals.Sea(dem.Grid, dem.Values, terrain.SeaLevelM);
        foreach (var point in points)
        {
            var position = RoutedTerrain.Locate(dem, point, point.Id);
            var cell = dem.Grid.Cell((int)position.Column, (int)position.Row);
            if (sea.Contains(cell))
            {
                throw NotOnLand(point, "is at sea");
            }
            if (float.IsNaN(dem.Values[cell]))
            {
                throw NotOnLand(point, "is at sea, or where the DEM has no data");
            }
        }
    }

    private static InputException NotOnLand(IPoint point, string problem) =>
        point.Location.Error(
            $"{point.Id} at {PositionOf(point)} {problem}. "
                + "Check that latitude and longitude are not swapped, and that south and west are negative."
        );

    private RasterLayout LayoutOver(GeoBox box, string tilePath)
    {
        var heightDeg = box.HeightDeg;
        var widthDeg = box.WidthDeg * Math.Cos(double.DegreesToRadians(box.South + heightDeg / 2));
        var isWithinReach = Math.Max(heightDeg, widthDeg) <= MaxSpanDeg && box is { South: > -90, North: < 90 };
        for (var cellsPerStep = 1; isWithinReach && cellsPerStep <= MaxCellsPerStep; cellsPerStep++)
        {
            var layout = DemMosaic.LayoutOver(box, tilePath, cellsPerStep);
            if ((long)layout.Width * layout.Height <= MaxCells)
            {
                return layout;
            }
        }
        throw terrain.Location.Error(
            $"the catchment of {points[0].Id} is too large to be found whole on the Copernicus DEM. Check that the "
                + "position is on the right river. If it is, give the catchment's area (`area_km2`, or --area-km2 "
                + "for `init`), or a `dem` of your own."
        );
    }

    private void RequireNoMissingTile(TerrainFile dem, List<int> touched)
    {
        const int CellsAround = 2;
        foreach (var centre in touched.Select(dem.CellCentre))
        {
            var around = new GeoBox(centre.Y, centre.X, centre.Y, centre.X).Padded(
                CellsAround * Math.Abs(dem.Layout.DY),
                CellsAround * dem.Layout.DX
            );
            if (around.Tiles().Where(tiles.MayBeMissing).ToList() is [var tile, ..])
            {
                throw terrain.Location.Error(
                    $"the catchment of {points[0].Id} is not whole: it runs into the tile {tile.Name30M}, which is "
                        + $"missing from {tiles.Address}. Use a mirror that has it, or give the catchment's area "
                        + "(`area_km2`, or --area-km2 for `init`)."
                );
            }
        }
    }

    /// <summary>Moves out each side of the box on which one of the cells lies.</summary>
    private static GeoBox Widened(GeoBox box, CellGrid grid, IReadOnlyCollection<int> cells)
    {
        const double Growth = 0.6;
        var latDeg = Growth * box.HeightDeg;
        var lonDeg = Growth * box.WidthDeg;
        return new GeoBox(
            box.South - (cells.Any(cell => grid.Row(cell) == grid.Height - 1) ? latDeg : 0),
            box.West - (cells.Any(cell => grid.Column(cell) == 0) ? lonDeg : 0),
            box.North + (cells.Any(cell => grid.Row(cell) == 0) ? latDeg : 0),
            box.East + (cells.Any(cell => grid.Column(cell) == grid.Width - 1) ? lonDeg : 0)
        );
    }
}
