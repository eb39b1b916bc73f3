namespace HydroStream.Siting.Schemes;

/// <summary>What a scheme costs to build by Schaan's (2010) model, in the euros of its time.</summary>
internal sealed record SchemeCosts(
    double LeatEur,
    double PenstockEur,
    double LineEur,
    double EquipmentEur,
    double FixedEur
)
{
    public double TotalEur => LeatEur + PenstockEur + LineEur + EquipmentEur + FixedEur;

    public static SchemeCosts Estimate(Scheme scheme, SitingRules rules) =>
        new(
            LeatEur: rules.WaterwayEur * rules.LeatFactor * scheme.LeatM * scheme.DesignM3s,
            PenstockEur: rules.WaterwayEur * rules.PenstockFactor * scheme.HeadM * scheme.DesignM3s,
            LineEur: rules.LineEurKm * scheme.Connection.DistanceKm,
            EquipmentEur: rules.EquipmentEurKw * scheme.PowerKw,
            FixedEur: rules.FixedEur
        );

    /// <summary>Divides a year's repayment and upkeep by a year's energy.</summary>
    public double LevelisedEurMwh(double annualMwh, SitingRules rules)
    {
        var capitalRecoveryFactor =
            rules.DiscountRate > 0
                ? rules.DiscountRate / (1 - Math.Pow(1 + rules.DiscountRate, -rules.LifeYears))
                : 1.0 / rules.LifeYears;
        return TotalEur * (capitalRecoveryFactor + rules.UpkeepShare) / annualMwh;
    }
}
