namespace HydroStream.Configuration;

/// <summary>
/// A place where a diversion takes or returns water. The model needs its flow, but nothing is kept of it.
/// </summary>
internal sealed record Junction : PositionSettings, IPoint
{
    public required string Id { get; init; }

    public string? Name => null;

    public double? AreaKm2 { get; init; }

    public static Junction At(string id, IPosition position, double? areaKm2) =>
        new()
        {
            Id = id,
            AreaKm2 = areaKm2,
            X = position.X,
            Y = position.Y,
            Lat = position.Lat,
            Lon = position.Lon,
            Location = position.Location,
        };
}
