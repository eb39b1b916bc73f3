using System.Text.Json.Serialization;

namespace HydroStream.Hydrology;

/// <summary>A position in degrees on WGS 84.</summary>
[method: JsonConstructor]
internal readonly record struct GeoPoint(double Lat, double Lon)
{
    private const double KmPerDegree = 111.195;

    /// <summary>The offset in km from <paramref name="origin"/>; accurate across a basin, not a continent.</summary>
    public LocalPoint OffsetFrom(GeoPoint origin)
    {
        // The remainder takes the shorter way round the globe.
        var eastDegrees = Math.IEEERemainder(Lon - origin.Lon, 360);
        var eastKm = eastDegrees * KmPerDegree * Math.Cos(double.DegreesToRadians(origin.Lat));
        var northKm = (Lat - origin.Lat) * KmPerDegree;
        return new LocalPoint(eastKm, northKm);
    }

    public GeoPoint Moved(double eastKm, double northKm)
    {
        var kmPerDegreeEast = KmPerDegree * Math.Cos(double.DegreesToRadians(Lat));
        return new GeoPoint(Lat + northKm / KmPerDegree, Lon + eastKm / kmPerDegreeEast);
    }

    public double DistanceKm(GeoPoint other)
    {
        var offsetKm = other.OffsetFrom(this);
        return double.Hypot(offsetKm.East, offsetKm.North);
    }

    public override string ToString() => $"{Lat:0.####}, {Lon:0.####}";
}
