namespace HydroStream.Storage.Documents;

/// <summary>What a forecast's band rests on, besides the weather members.</summary>
internal enum BandBasis
{
    /// <summary>No gauge in the basin has reported for a month: the band is a wide assumption.</summary>
    Ungauged,

    /// <summary>There is a gauge, but no calibration has measured its errors.</summary>
    Assumed,

    /// <summary>The model's own past errors at the nearest gauge.</summary>
    Fitted,
}
