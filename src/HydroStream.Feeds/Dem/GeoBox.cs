namespace HydroStream.Feeds.Dem;

/// <summary>A box of latitudes and longitudes in degrees. Across the antimeridian, longitudes pass 180.</summary>
internal sealed record GeoBox(double South, double West, double North, double East)
{
    public double HeightDeg => North - South;

    public double WidthDeg => East - West;

    /// <summary>
    /// The box that holds the points with a margin. Longitudes are counted on from the first point's.
    /// </summary>
    public static GeoBox Around(IReadOnlyList<GeoPoint> points, double marginKm)
    {
        var firstLon = Math.IEEERemainder(points[0].Lon, 360);
        var corners = points
            .Select(point => point with { Lon = firstLon + Math.IEEERemainder(point.Lon - firstLon, 360) })
            .SelectMany(point => new[] { point.Moved(-marginKm, -marginKm), point.Moved(marginKm, marginKm) })
            .ToList();
        return new GeoBox(
            corners.Min(corner => corner.Lat),
            corners.Min(corner => corner.Lon),
            corners.Max(corner => corner.Lat),
            corners.Max(corner => corner.Lon)
        );
    }

    public GeoBox Padded(double latDeg, double lonDeg) =>
        new(South - latDeg, West - lonDeg, North + latDeg, East + lonDeg);

    public IEnumerable<DemTile> Tiles()
    {
        for (var south = (int)Math.Floor(South); south < North; south++)
        {
            for (var west = (int)Math.Floor(West); west < East; west++)
            {
                yield return new DemTile(south, west);
            }
        }
    }
}
