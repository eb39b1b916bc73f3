using HydroStream.Configuration;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Runoff;

namespace HydroStream.Storage.Documents;

/// <summary>What calibration found for one gauge.</summary>
/// <param name="Parameters">For the land that drains to it and to no gauge above.</param>
/// <param name="ErrorDecay">How its errors decay with lead time.</param>
/// <param name="Errors">How large they remain; null if the record was too short to tell.</param>
/// <param name="Count">The number of observations fitted.</param>
/// <param name="Nse">The Nash-Sutcliffe efficiency on those observations.</param>
/// <param name="Kge">The Kling-Gupta efficiency on those observations.</param>
internal sealed record GaugeFit(
    ModelParameters Parameters,
    ErrorDecay ErrorDecay,
    ErrorModel? Errors,
    int Count,
    double Nse,
    double Kge
)
{
    /// <summary>What it was fitted on. Null in format 1, whose sets take the inputs of the next start.</summary>
    public FitInputs? Inputs { get; init; }
}

/// <summary>The result of one calibration of a basin.</summary>
/// <param name="Created">When it was made.</param>
/// <param name="Model">The model that it belongs to.</param>
/// <param name="Period">The hours fitted.</param>
/// <param name="Gauges">By the id of the gauge or metered site.</param>
/// <param name="Verdict">How one of the service's own fared on later data, or why one was not adopted.</param>
internal sealed record ParameterSet(
    DateTimeOffset Created,
    ModelKind Model,
    HourRange Period,
    IReadOnlyDictionary<string, GaugeFit> Gauges,
    string? Verdict = null
)
{
    /// <summary>All the record that there was, fitted or not. Null stands for all up to its making.</summary>
    public HourRange? Record { get; init; }
}
