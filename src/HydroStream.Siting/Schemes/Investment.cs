namespace HydroStream.Siting.Schemes;

/// <summary>What a scheme returns, in constant euros and before tax and debt.</summary>
internal sealed record Investment(double CostEur, double AnnualMwh, double PriceEurMwh, SitingRules Rules)
{
    public double RevenueEur => AnnualMwh * PriceEurMwh;

    /// <summary>Without interest. NaN if the revenue does not cover the upkeep.</summary>
    public double PaybackYears => NetIncomeEur > 0 ? CostEur / NetIncomeEur : double.NaN;

    public double NetPresentValueEur => NetIncomeEur * AnnuityYears - CostEur;

    /// <summary>The price at which the net present value is zero.</summary>
    public double LevelisedEurMwh => CostEur * (1 / AnnuityYears + Rules.UpkeepShare) / AnnualMwh;

    private double NetIncomeEur => RevenueEur - Rules.UpkeepShare * CostEur;

    /// <summary>The present value of one euro in each year of the plant's life.</summary>
    private double AnnuityYears =>
        Rules.DiscountRate > 0
            ? (1 - Math.Pow(1 + Rules.DiscountRate, -Rules.LifeYears)) / Rules.DiscountRate
            : Rules.LifeYears;
}
