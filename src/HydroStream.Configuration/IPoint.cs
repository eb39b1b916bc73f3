namespace HydroStream.Configuration;

/// <summary>A site or a gauge: a place on the river whose flow is kept.</summary>
internal interface IPoint : IPosition
{
    string Id { get; }

    string? Name { get; }

    double? AreaKm2 { get; }
}
