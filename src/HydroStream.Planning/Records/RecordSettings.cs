using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Feeds;
using HydroStream.Hydrology.Records;

namespace HydroStream.Planning.Records;

/// <summary>The options of the `record` command.</summary>
internal sealed record RecordSettings : RecordRules
{
    [Description("flow or precipitation. Default: flow, if the file has it.")]
    public Quantity? Variable { get; init; }

    [Description("A neighbour's file, or its station or column in the same file; may be repeated.")]
    public IReadOnlyList<string> Neighbour { get; init; } = [];

    [Description("Each neighbour's distance, in the same order. Default: all alike."), Range(0.001, 1e4)]
    public IReadOnlyList<double> DistanceKm { get; init; } = [];

    [Description("The catchment's area, for a flow in mm."), Range(0.0, 1e7, MinimumIsExclusive = true)]
    public double? AreaKm2 { get; init; }
}
