using HydroStream.Siting;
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

    /// <summary>Why its flow may be far out; null if nothing speaks against it.</summary>
    public string? Doubt { get; init; }

    /// <summary>The plant stays as it was designed, whatever the flow and the price turn out to be.</summary>
    public Investment Return(SitingRules rules, double flowFactor = 1, double priceFactor = 1) =>
        new(
            Scheme.EstimateCosts(rules).TotalEur,
            flowFactor == 1 ? EnergyMwh : Design.AnnualMwh(pct => flowFactor * Flow.At(pct)),
            priceFactor * rules.EarnedEurMwh,
            rules
        );
}
