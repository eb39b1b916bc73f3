namespace HydroStream.Feeds.Gdal;

/// <summary>A coordinate system, as WKT, an EPSG code or a PROJ string. X is always east or longitude.</summary>
internal sealed record Crs(string Definition)
{
    public static Crs Wgs84 { get; } = new("EPSG:4326");

    /// <summary>Null for a system in degrees.</summary>
    public double? MetresPerUnit()
    {
        using var crs = Open();
        return Native.OSRIsGeographic(crs) != 0 ? null : Native.OSRGetLinearUnits(crs, 0);
    }

    public string Wkt()
    {
        using var crs = Open();
        return WktOf(crs);
    }

    public GeoPoint[] ToGlobe(IEnumerable<(double X, double Y)> points) =>
        [.. Transform(this, Wgs84, points).Select(point => new GeoPoint(point.Y, point.X))];

    /// <summary>NaN for a point that the projection cannot show.</summary>
    public (double X, double Y)[] FromGlobe(IEnumerable<GeoPoint> points) =>
        Transform(Wgs84, this, points.Select(point => (point.Lon, point.Lat)));

    public CrsHandle Open()
    {
        const int EastThenNorth = 0;
        Native.Start();
        var crs = Native.OSRNewSpatialReference(0);
        if (
            Definition.Contains("://", StringComparison.Ordinal) && !Definition.Contains('[')
            || Native.OSRSetFromUserInput(crs, Definition) != 0
        )
        {
            crs.Dispose();
            throw new InputException(
                $"'{Definition}' is not a coordinate system. Give an EPSG code, such as EPSG:2154."
            );
        }
        Native.OSRSetAxisMappingStrategy(crs, EastThenNorth);
        return crs;
    }

    public static unsafe string WktOf(CrsHandle crs)
    {
        var written = Native.OSRExportToWkt(crs, out var wkt) == 0 ? Native.Text(wkt) : "";
        Native.VSIFree((void*)wkt);
        return written;
    }

    public static (double X, double Y)[] Transform(Crs from, Crs to, IEnumerable<(double X, double Y)> points)
    {
        var list = points.ToArray();
        if (from == to || list.Length == 0)
        {
            return list;
        }
        var (x, y, succeeded) = (
            Array.ConvertAll(list, p => p.X),
            Array.ConvertAll(list, p => p.Y),
            new int[list.Length]
        );
        using CrsHandle source = from.Open(),
            target = to.Open();
        using var transform = Native.OCTNewCoordinateTransformation(source, target);
        if (transform.IsInvalid)
        {
            throw new InputException(
                $"A coordinate system cannot be placed on the globe ({Native.LastError}). Give the file a known one."
            );
        }
        _ = Native.OCTTransformEx(transform, list.Length, x, y, 0, succeeded);
        return [.. succeeded.Select((ok, i) => ok != 0 ? (x[i], y[i]) : (double.NaN, double.NaN))];
    }
}
