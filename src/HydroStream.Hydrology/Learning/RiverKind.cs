namespace HydroStream.Hydrology.Learning;

/// <summary>The kinds of river whose errors differ when nobody measures them.</summary>
internal enum RiverKind
{
    RainFed,
    SnowFed,
    Dry,
}
