using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Configuration;

/// <summary>A position as the user writes it: x and y, or latitude and longitude.</summary>
internal record PositionSettings : IPosition
{
    [JsonIgnore]
    public YamlLocation Location { get; init; } = YamlLocation.Unknown;

    [Description("Easting in the terrain's coordinate system.")]
    public double? X { get; init; }

    [Description("Northing in the terrain's coordinate system.")]
    public double? Y { get; init; }

    [Description("Instead of x and y: latitude."), Range(-90.0, 90)]
    public double? Lat { get; init; }

    [Description("Instead of x and y: longitude."), Range(-180.0, 360)]
    public double? Lon { get; init; }

    public GeoPoint Locate(Crs? terrain) =>
        this switch
        {
            { Lat: { } lat, Lon: { } lon } => new GeoPoint(lat, lon),
            { X: { } x, Y: { } y } when terrain is not null => terrain.ToLatLon([(x, y)])[0],
            _ => throw Location.Error("this needs `lat` and `lon`, or `x` and `y` on a terrain raster."),
        };
}
