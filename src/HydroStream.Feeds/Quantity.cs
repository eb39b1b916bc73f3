namespace HydroStream.Feeds;

/// <summary>What a series measures.</summary>
internal enum Quantity
{
    Precipitation,
    Temperature,

    /// <summary>Potential evapotranspiration.</summary>
    Pet,
    Flow,
    Level,
    Power,

    /// <summary>The surface velocity in a float gauging.</summary>
    Velocity,

    /// <summary>The wetted cross-section in a float gauging.</summary>
    Section,

    /// <summary>What the market pays for energy.</summary>
    Price,

    /// <summary>The usable water in a plant's pond.</summary>
    Pond,
}
