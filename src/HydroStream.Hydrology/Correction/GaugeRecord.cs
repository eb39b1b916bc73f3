using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Correction;

/// <summary>A gauge's observations in order of time, with the modelled flow at the same place.</summary>
internal sealed record GaugeRecord(int Reach, IReadOnlyList<Observation> Observations, HourlySeries ModelM3s)
{
    public ErrorDecay Decay { get; init; } = new();
}
