namespace HydroStream.Hydrology.Power;

/// <summary>A plant's measured mean power over whole hours.</summary>
internal readonly record struct MeteredPower(HourRange Hours, double PowerKw);
