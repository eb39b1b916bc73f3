namespace HydroStream.Siting.Regional;

/// <summary>The ways to estimate an ungauged place's duration curve from a region's gauges.</summary>
internal enum RegionalMethod
{
    AreaRatio,
    MonthlyRatios,
    Logarithmic,
    Exponential,
    DimensionlessLogarithmic,
    DimensionlessExponential,
    HughesSmakhtin,
}
