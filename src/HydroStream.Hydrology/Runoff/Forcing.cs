namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// The weather that drives a model. Each series has a column for each unit, or one column for all. Temperatures are
/// those at each unit's mean elevation.
/// </summary>
internal sealed record Forcing(HourlySeries PrecipitationMm, HourlySeries TemperatureC, HourlySeries PetMm)
{
    public HourRange Range => PrecipitationMm.Range;
}
