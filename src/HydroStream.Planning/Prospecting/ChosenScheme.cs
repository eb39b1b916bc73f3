using HydroStream.Siting.Schemes;

namespace HydroStream.Planning.Prospecting;

/// <summary>A chosen scheme with all that is reported of it. Its stretch lists the nodes that it bypasses.</summary>
internal sealed record ChosenScheme(
    int Rank,
    Scheme Scheme,
    PlantDesign Design,
    ScaledFlowCurve Flow,
    List<int> Stretch,
    double? RoadKm,
    IReadOnlyList<string> Flags
)
{
    public string Id => $"scheme-{Rank}";

    public double EnergyMwh { get; } = Design.AnnualMwh(Flow.At);
}
