namespace HydroStream.Siting.Schemes;

/// <summary>Schaan's (2010) cost model, in the euros of its time.</summary>
internal sealed record Costs(double LeatEur, double PenstockEur, double LineEur, double EquipmentEur, double FixedEur)
{
    public double TotalEur => LeatEur + PenstockEur + LineEur + EquipmentEur + FixedEur;

    public static Costs Of(
        double leatM,
        double headM,
        double flowM3s,
        double powerKw,
        double gridKm,
        SitingRules rules
    ) =>
        new(
            rules.WaterwayEur * rules.LeatFactor * leatM * flowM3s,
            rules.WaterwayEur * rules.PenstockFactor * headM * flowM3s,
            rules.LineEurKm * gridKm,
            rules.EquipmentEurKw * powerKw,
            rules.FixedEur
        );

    /// <summary>The annuity of the cost, and the upkeep, over a year's energy.</summary>
    public double LevelisedEurMwh(double annualMwh, SitingRules rules)
    {
        var annuity =
            rules.DiscountRate > 0
                ? rules.DiscountRate / (1 - Math.Pow(1 + rules.DiscountRate, -rules.LifeYears))
                : 1.0 / rules.LifeYears;
        return TotalEur * (annuity + rules.UpkeepShare) / annualMwh;
    }
}

internal static class Classes
{
    /// <summary>A head on a boundary is medium.</summary>
    public static (string Size, string Head) Of(double powerKw, double headM, SizeClasses classes)
    {
        var (size, lowM, highM) = (classes, powerKw) switch
        {
            (SizeClasses.Portugal, < 500) => ("micro", 15, 50),
            (SizeClasses.Portugal, < 2000) => ("mini", 20, 100),
            (SizeClasses.Portugal, _) => (powerKw <= 10_000 ? "small" : "large", 25, 130),
            _ => (
                powerKw switch
                {
                    <= 10 => "pico",
                    <= 500 => "micro",
                    <= 1000 => "mini",
                    <= 10_000 => "small",
                    <= 30_000 => "medium",
                    _ => "large",
                },
                15,
                50
            ),
        };
        return (
            size,
            headM < lowM ? "low"
            : headM <= highM ? "medium"
            : classes == SizeClasses.Ethiopia && headM > 250 ? "very high"
            : "high"
        );
    }
}
