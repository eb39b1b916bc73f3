namespace HydroStream.Feeds.Gdal;

/// <summary>A coordinate reference system, given as WKT, an EPSG code or a PROJ string.</summary>
internal sealed record Crs(string Definition)
{
    /// <summary>GDAL's OAMS_TRADITIONAL_GIS_ORDER, under which X is always easting or longitude.</summary>
    private const int EastThenNorth = 0;

    public static Crs Wgs84 { get; } = new("EPSG:4326");

    /// <summary>Returns null for a system in degrees.</summary>
    public double? MetresPerUnit()
    {
        using var crs = Open();
        var isGeographic = GdalApi.OSRIsGeographic(crs) != 0;
        return isGeographic ? null : GdalApi.OSRGetLinearUnits(crs, name: 0);
    }

    public string ToWkt()
    {
        using var crs = Open();
        return WktOf(crs);
    }

    public GeoPoint[] ToLatLon(IEnumerable<MapPoint> points) =>
        Array.ConvertAll(Transform(this, Wgs84, points), point => new GeoPoint(point.Y, point.X));

    /// <summary>A point that the projection cannot show becomes NaN.</summary>
    public MapPoint[] FromLatLon(IEnumerable<GeoPoint> points) =>
        Transform(Wgs84, this, points.Select(point => new MapPoint(point.Lon, point.Lat)));

    public CrsHandle Open()
    {
        GdalApi.Initialise();
        var crs = GdalApi.OSRNewSpatialReference(wkt: 0);

        // GDAL would download a definition that is a web address. WKT, which has brackets, may merely cite one.
        var isAddress = Definition.Contains("://", StringComparison.Ordinal) && !Definition.Contains('[');
        if (isAddress || GdalApi.OSRSetFromUserInput(crs, Definition) != GdalApi.Success)
        {
            crs.Dispose();
            throw new InputException(
                $"'{Definition}' is not a coordinate system. Give an EPSG code, such as EPSG:2154."
            );
        }
        GdalApi.OSRSetAxisMappingStrategy(crs, EastThenNorth);
        return crs;
    }

    /// <summary>Returns an empty string for a system that cannot be written as WKT.</summary>
    public static unsafe string WktOf(CrsHandle crs)
    {
        var status = GdalApi.OSRExportToWkt(crs, out var buffer);
        var wkt = status == GdalApi.Success ? GdalApi.ReadUtf8(buffer) : "";
        GdalApi.VSIFree((void*)buffer);
        return wkt;
    }

    /// <summary>A point that cannot be transformed becomes NaN.</summary>
    public static MapPoint[] Transform(Crs from, Crs to, IEnumerable<MapPoint> points)
    {
        var result = points.ToArray();
        if (from == to || result.Length == 0)
        {
            return result;
        }
        using var source = from.Open();
        using var target = to.Open();
        using var transform = GdalApi.OCTNewCoordinateTransformation(source, target);
        if (transform.IsInvalid)
        {
            throw new InputException(
                $"A coordinate system cannot be placed on the globe ({GdalApi.LastError}). Give the file a known one."
            );
        }

        var xs = Array.ConvertAll(result, point => point.X);
        var ys = Array.ConvertAll(result, point => point.Y);
        var succeeded = new int[result.Length];
        _ = GdalApi.OCTTransformEx(transform, result.Length, xs, ys, z: 0, succeeded);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = succeeded[i] != 0 ? new MapPoint(xs[i], ys[i]) : new MapPoint(double.NaN, double.NaN);
        }
        return result;
    }
}
