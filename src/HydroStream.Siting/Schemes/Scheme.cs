namespace HydroStream.Siting.Schemes;

/// <summary>An intake and a powerhouse on one river, with the plant that would stand between them.</summary>
/// <param name="Intake">The intake's node in the river network.</param>
/// <param name="Powerhouse">The powerhouse's node.</param>
/// <param name="LengthM">The distance between them along the river.</param>
/// <param name="LeatM">The part of that distance which needs a leat.</param>
/// <param name="HeadM">The gross head.</param>
/// <param name="DesignM3s">The turbine's design flow.</param>
/// <param name="ResidualM3s">The flow that stays in the river.</param>
/// <param name="PowerKw">The power at the design flow.</param>
/// <param name="Connection">Where it joins the grid.</param>
internal sealed record Scheme(
    int Intake,
    int Powerhouse,
    double LengthM,
    double LeatM,
    double HeadM,
    double DesignM3s,
    double ResidualM3s,
    double PowerKw,
    GridConnection Connection
)
{
    public PlantDesign DesignPlant(SitingRules rules) => new(HeadM, LengthM, DesignM3s, ResidualM3s, rules);

    public SchemeCosts EstimateCosts(SitingRules rules) => Schemes.SchemeCosts.Estimate(this, rules);

    public double CostEurPerKw(SitingRules rules) => EstimateCosts(rules).TotalEur / PowerKw;
}
