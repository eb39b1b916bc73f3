namespace HydroStream.Storage.Documents;

/// <summary>
/// What one gauge's parameters were fitted on. It holds no id, so that renaming changes nothing. What terrain
/// processing gives is kept as numbers, because a new site cuts the units anew and moves their last digits.
/// </summary>
/// <param name="TerrainSignature">A signature of the settings that describe the basin's land.</param>
/// <param name="WeatherSignature">A signature of the sources of observed weather, and of how they are read.</param>
/// <param name="AreaKm2">The area that drains to the gauge.</param>
internal sealed record FitInputs(string TerrainSignature, string WeatherSignature, double AreaKm2)
{
    /// <summary>The longitude of a basin that is given by its area, if it has one.</summary>
    public double? BasinLongitude { get; init; }

    /// <summary>Null for a gauge that was given no position.</summary>
    public GeoPoint? Position { get; init; }

    public double? PublishedAreaKm2 { get; init; }

    /// <summary>The mean height of the land above the gauge, if the terrain has heights.</summary>
    public double? ElevationM { get; init; }

    /// <summary>A signature of how the gauge or meter is read; null for a site that has no meter.</summary>
    public string? ReadSignature { get; init; }

    /// <summary>A signature of the plant through which a meter's power is turned into flow.</summary>
    public string? PlantSignature { get; init; }
}
