namespace HydroStream.Hydrology.Operation;

/// <summary>Why a meter shows less than the river would give.</summary>
internal enum Shortfall
{
    /// <summary>The plant follows its river.</summary>
    None,

    /// <summary>It stopped while it had water.</summary>
    Stop,

    /// <summary>It stands still, and nothing shows that it had water when it stopped.</summary>
    Standstill,

    /// <summary>It is held at one power, as by curtailment.</summary>
    Cap,

    /// <summary>It is held at what some of its turbines can make.</summary>
    LostUnit,

    /// <summary>Its power fell faster than a river does, and has not settled at one level.</summary>
    Drop,

    /// <summary>A planned outage covers these hours.</summary>
    Outage,
}
