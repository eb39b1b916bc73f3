namespace HydroStream.Configuration;

/// <summary>A position, in the terrain's coordinates or on the globe.</summary>
internal interface IPosition : IHasYamlLocation
{
    double? X { get; }

    double? Y { get; }

    double? Lat { get; }

    double? Lon { get; }
}
