namespace HydroStream.Configuration;

/// <summary>One of the three quantiles of a forecast.</summary>
internal enum Quantile
{
    P10,
    P50,
    P90,
}
