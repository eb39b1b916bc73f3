using HydroStream.Hydrology.Terrain;

namespace HydroStream.Feeds.Gdal;

/// <summary>Where a raster's cells lie: (X0, Y0) is the outer corner of the first, and DY is usually negative.</summary>
internal sealed record RasterLayout(int Width, int Height, double X0, double DX, double Y0, double DY, Crs? Crs)
{
    /// <summary>A projection that stretches areas less than this is taken at its word, as surveyors take it.</summary>
    private const double ToleratedDistortion = 0.01;

    public double[] GeoTransform => [X0, DX, 0, Y0, 0, DY];

    public (double X, double Y) At(double column, double row) => (X0 + column * DX, Y0 + row * DY);

    public (double Column, double Row) Position(double x, double y) => ((x - X0) / DX, (y - Y0) / DY);

    public bool Contains(double column, double row) => column >= 0 && column < Width && row >= 0 && row < Height;

    /// <summary>The grid with each row's true size on the ground. Without a coordinate system, units are metres.</summary>
    public CellGrid Cells()
    {
        var metresPerUnit = Crs is null ? 1 : Crs.MetresPerUnit();
        var nominal = new CellSize(Math.Abs(DX) * metresPerUnit ?? 0, Math.Abs(DY) * metresPerUnit ?? 0);
        var measured = Crs is null ? [] : MeasureRows(Crs);
        var faithful =
            measured.Length == 0
            || !(
                Math.Abs(
                    measured[Height / 2].WidthM * measured[Height / 2].HeightM / (nominal.WidthM * nominal.HeightM) - 1
                ) > ToleratedDistortion
            );
        return new(Width, faithful ? [.. Enumerable.Repeat(nominal, Height)] : measured);
    }

    private CellSize[] MeasureRows(Crs crs)
    {
        var column = Width / 2;
        var sides = crs.ToGlobe(
            Enumerable
                .Range(0, Height)
                .SelectMany(row =>
                    new[]
                    {
                        At(column, row + 0.5),
                        At(column + 1, row + 0.5),
                        At(column + 0.5, row),
                        At(column + 0.5, row + 1),
                    }
                )
        );
        return [.. sides.Chunk(4).Select(side => new CellSize(GroundM(side[0], side[1]), GroundM(side[2], side[3])))];
    }

    /// <summary>The distance between close points on the WGS 84 ellipsoid.</summary>
    private static double GroundM(GeoPoint a, GeoPoint b)
    {
        const double SemiMajorM = 6378137,
            EccentricitySquared = 0.00669437999014;
        var (sin, cos) = Math.SinCos(double.DegreesToRadians((a.Lat + b.Lat) / 2));
        var w = 1 - EccentricitySquared * sin * sin;
        var eastM = double.DegreesToRadians(Math.IEEERemainder(b.Lon - a.Lon, 360)) * SemiMajorM / Math.Sqrt(w) * cos;
        var northM = double.DegreesToRadians(b.Lat - a.Lat) * SemiMajorM * (1 - EccentricitySquared) / Math.Pow(w, 1.5);
        return double.Hypot(eastM, northM);
    }
}
