namespace HydroStream.Feeds.Gdal;

/// <summary>A layer to write to a vector file. Its features are all lines or all points.</summary>
internal sealed record VectorLayer(string Name, IReadOnlyList<string> Fields, IReadOnlyList<VectorFeature> Features);

/// <summary>A line, or a point if it has one vertex, with an int, double or string for each field.</summary>
internal sealed record VectorFeature(IReadOnlyList<MapPoint> Vertices, params IReadOnlyList<object?> Values);
