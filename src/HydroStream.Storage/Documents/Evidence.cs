namespace HydroStream.Storage.Documents;

/// <summary>The most that is known of a river, and so what its forecast rests on.</summary>
internal enum Evidence
{
    /// <summary>Nothing: it has the parameters of an average temperate river.</summary>
    Defaults,

    /// <summary>Its climate and land, from which its parameters were learned.</summary>
    Learned,

    /// <summary>Its long-term mean flow, or its plant's usual energy.</summary>
    KnownMean,

    Meter,

    Gauge,
}
