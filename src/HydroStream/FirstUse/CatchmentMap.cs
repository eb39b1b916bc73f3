using System.Text.Json;
using HydroStream.Storage.Documents;

namespace HydroStream.FirstUse;

/// <summary>What is drawn of a catchment.</summary>
/// <param name="Outlines">Closed rings around it, clockwise.</param>
/// <param name="Streams">Its own streams.</param>
/// <param name="OtherRivers">The rivers around it, among which the owner may recognise the right one.</param>
/// <param name="Given">The owner's point.</param>
/// <param name="Intake">That point, moved onto the stream.</param>
/// <param name="AreaKm2">Its area.</param>
internal sealed record CatchmentMap(
    IReadOnlyList<IReadOnlyList<GeoPoint>> Outlines,
    IReadOnlyList<RiverLine> Streams,
    IReadOnlyList<RiverLine> OtherRivers,
    GeoPoint Given,
    GeoPoint Intake,
    double AreaKm2
)
{
    public string ToGeoJson(string credit)
    {
        // GeoJSON wants a polygon's ring anticlockwise.
        var polygons = Outlines.Select(ring => new[] { ring.Reverse().Select(Coordinates) });
        object[] features =
        [
            Feature("catchment", AreaKm2, "MultiPolygon", polygons),
            .. Streams.Select(line => Feature("stream", line.AreaKm2, "LineString", line.Course.Select(Coordinates))),
            Feature("given point", areaKm2: null, "Point", Coordinates(Given)),
            Feature("intake", AreaKm2, "Point", Coordinates(Intake)),
        ];
        return JsonSerializer.Serialize(
            new
            {
                type = "FeatureCollection",
                credit,
                features,
            }
        );
    }

    private static object Feature(string name, double? areaKm2, string type, object coordinates)
    {
        var properties = new { name, area_km2 = areaKm2 };
        return new
        {
            type = "Feature",
            properties,
            geometry = new { type, coordinates },
        };
    }

    /// <summary>Longitudes are counted on from the intake's, so that no line jumps at the antimeridian.</summary>
    private double[] Coordinates(GeoPoint point) =>
        [Math.Round(Intake.Lon + Math.IEEERemainder(point.Lon - Intake.Lon, 360), digits: 6), point.Lat];
}
