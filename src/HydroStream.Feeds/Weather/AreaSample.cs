namespace HydroStream.Feeds.Weather;

/// <summary>A point that stands for part of the area of one of a basin's units.</summary>
internal readonly record struct AreaSample(int Unit, GeoPoint Point, double AreaKm2);
