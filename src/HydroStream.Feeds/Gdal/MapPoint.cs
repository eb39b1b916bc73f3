namespace HydroStream.Feeds.Gdal;

/// <summary>A position in the units of some coordinate system. X is always easting or longitude.</summary>
internal readonly record struct MapPoint(double X, double Y)
{
    public static implicit operator MapPoint((double X, double Y) point) => new(point.X, point.Y);
}
