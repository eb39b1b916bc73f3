namespace HydroStream.Hydrology;

/// <summary>Factors between units. Those of hours are in <see cref="Hour"/>.</summary>
internal static class UnitFactors
{
    public const double MetresPerKm = 1000;
    public const double KwPerMw = 1000;
    public const int MonthsPerYear = 12;
}
