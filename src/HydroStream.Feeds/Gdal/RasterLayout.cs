using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>A position on a raster, in cells from its outer corner. The first cell's centre is (0.5, 0.5).</summary>
internal readonly record struct RasterPosition(double Column, double Row);

/// <summary>
/// Where a raster's cells lie. (X0, Y0) is the outer corner of the first cell, and DX and DY are the steps from one
/// column and row to the next. DY is usually negative.
/// </summary>
internal sealed record RasterLayout(int Width, int Height, double X0, double DX, double Y0, double DY, Crs? Crs)
{
    /// <summary>Where a projection distorts areas by less than this share, we ignore it, as surveyors do.</summary>
    private const double ToleratedDistortion = 0.01;

    private const double Wgs84SemiMajorAxisM = 6378137;
    private const double Wgs84EccentricitySquared = 0.00669437999014;

    public double[] GeoTransform => [X0, DX, 0, Y0, 0, DY];

    public MapPoint ToMapPoint(double column, double row) => new(X0 + column * DX, Y0 + row * DY);

    public MapPoint CellCentre(int column, int row) => ToMapPoint(column + 0.5, row + 0.5);

    public RasterPosition ToRasterPosition(double x, double y) => new((x - X0) / DX, (y - Y0) / DY);

    public bool Contains(double column, double row) => column >= 0 && column < Width && row >= 0 && row < Height;

    /// <summary>
    /// Makes the grid, with the true size on the ground of each row's cells. Without a coordinate system, the units are
    /// taken to be metres.
    /// </summary>
    public CellGrid ToCellGrid()
    {
        // Cells in degrees have no nominal size in metres. A size of zero makes the measured one count.
        var metresPerUnit = Crs is null ? 1 : Crs.MetresPerUnit() ?? 0;
        var nominal = new CellSize(Math.Abs(DX) * metresPerUnit, Math.Abs(DY) * metresPerUnit);
        var measured = Crs is null ? [] : MeasureRows(Crs);
        if (measured.Length > 0 && IsDistorted(measured[Height / 2], nominal))
        {
            return new CellGrid(Width, measured);
        }
        return new CellGrid(Width, [.. Enumerable.Repeat(nominal, Height)]);
    }

    private static bool IsDistorted(CellSize measured, CellSize nominal)
    {
        var areaRatio = measured.WidthM * measured.HeightM / (nominal.WidthM * nominal.HeightM);
        return Math.Abs(areaRatio - 1) > ToleratedDistortion;
    }

    /// <summary>Measures the middle cell of each row between the midpoints of its opposite sides.</summary>
    private CellSize[] MeasureRows(Crs crs)
    {
        const int SidesPerCell = 4;
        var column = Width / 2;
        var midpoints = new List<MapPoint>(SidesPerCell * Height);
        for (var row = 0; row < Height; row++)
        {
            midpoints.Add(ToMapPoint(column, row + 0.5));
            midpoints.Add(ToMapPoint(column + 1, row + 0.5));
            midpoints.Add(ToMapPoint(column + 0.5, row));
            midpoints.Add(ToMapPoint(column + 0.5, row + 1));
        }

        var onGlobe = crs.ToLatLon(midpoints);
        var sizes = new CellSize[Height];
        for (var row = 0; row < Height; row++)
        {
            var sides = onGlobe.AsSpan(row * SidesPerCell, SidesPerCell);
            sizes[row] = new CellSize(DistanceM(sides[0], sides[1]), DistanceM(sides[2], sides[3]));
        }
        return sizes;
    }

    /// <summary>The distance between close points, from the WGS 84 ellipsoid's two radii of curvature.</summary>
    private static double DistanceM(GeoPoint a, GeoPoint b)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians((a.Lat + b.Lat) / 2));
        var curvatureTerm = 1 - Wgs84EccentricitySquared * sinLat * sinLat;
        var eastRad = double.DegreesToRadians(Math.IEEERemainder(b.Lon - a.Lon, 360));
        var northRad = double.DegreesToRadians(b.Lat - a.Lat);
        var eastM = eastRad * Wgs84SemiMajorAxisM / Math.Sqrt(curvatureTerm) * cosLat;
        var northM = northRad * Wgs84SemiMajorAxisM * (1 - Wgs84EccentricitySquared) / Math.Pow(curvatureTerm, 1.5);
        return double.Hypot(eastM, northM);
    }
}
