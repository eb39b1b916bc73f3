namespace HydroStream.Hydrology.Runoff;

/// <summary>What a basin's evaporation needs besides weather.</summary>
/// <param name="Centre">The basin's centre, which sets the sun's height and the local solar time.</param>
/// <param name="AnnualPetMm">A year's potential evaporation, used when neither it nor temperature is given.</param>
internal sealed record Climate(GeoPoint Centre, double AnnualPetMm);
