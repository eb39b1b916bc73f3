namespace HydroStream.Hydrology;

/// <summary>GR4H's four parameters.</summary>
/// <param name="SoilCapacityMm">X1, from 1 to 20,000.</param>
/// <param name="ExchangeMmPerHour">X2, from -14 to 14; negative for a loss.</param>
/// <param name="RoutingCapacityMm">X3, from 1 to 20,000.</param>
/// <param name="TimeBaseHours">X4, from 0.5 to 480.</param>
public readonly record struct Gr4hParameters(
    double SoilCapacityMm,
    double ExchangeMmPerHour,
    double RoutingCapacityMm,
    double TimeBaseHours
);
