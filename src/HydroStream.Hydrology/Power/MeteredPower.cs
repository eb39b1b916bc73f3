namespace HydroStream.Hydrology.Power;

/// <summary>A plant's measured mean power over whole hours.</summary>
internal readonly record struct MeteredPower(HourRange Hours, double PowerKw)
{
    /// <summary>Whether the river would have given at least this, since something else held the plant back.</summary>
    public bool IsLowerBound { get; init; }
}
