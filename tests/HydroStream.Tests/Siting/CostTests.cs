using HydroStream.Siting;
using HydroStream.Siting.Regional;
using HydroStream.Siting.Schemes;
using static HydroStream.Tests.Support.Study;

namespace HydroStream.Tests.Siting;

public sealed class CostTests
{
    [Fact]
    public void TheDefaultModel_MatchesAHandCalculation()
    {
        // 15,600 × 1,000^0.56 × 100^-0.112 = 15,600 × 47.863 × 0.59704. The pipe is 260 m long, and twice as wide as a
        // small one.
        var costs = SchemeCosts.Estimate(
            SchemeOf(powerKw: 1000, headM: 100, flowM3s: 2, lengthM: 240),
            new SitingRules { CostIndex = 1 }
        );

        Near(445_784, costs.EquipmentEur, 1e-4);
        Near(401_206, costs.BuildingsEur, 1e-4);
        Near(161_200, costs.WaterwayEur);
        Near(300_000, costs.GridEur);
        Near(1.25 * 1_308_190, costs.TotalEur, 1e-4);
    }

    /// <summary>IRENA (2012) gives 1,300 to 8,000 USD a kW for small hydro. A euro is taken as a dollar.</summary>
    [Theory]
    [InlineData(100, 40, 200, 0.2)]
    [InlineData(500, 60, 800, 1)]
    [InlineData(1000, 100, 1500, 3)]
    [InlineData(3000, 150, 3000, 3)]
    [InlineData(10_000, 200, 5000, 10)]
    public void TypicalSchemes_CostWhatIsPublished(double powerKw, double headM, double lengthM, double gridKm)
    {
        var scheme = SchemeOf(powerKw, headM, powerKw / 8 / headM, lengthM, gridKm);

        Assert.InRange(SchemeCosts.Estimate(scheme, new SitingRules()).TotalEur / powerKw, 1300, 8000);
    }

    [Fact]
    public void PaybackAndPresentValue_MatchTheAnnuityTable()
    {
        // The net income is 160,000 - 25,000 a year. Thirty years at 6 % are worth 13.7648 of today's.
        var investment = new Investment(CostEur: 1e6, AnnualMwh: 2000, PriceEurMwh: 80, new SitingRules());

        Near(7.40741, investment.PaybackYears);
        Near(858_252, investment.NetPresentValueEur);
        Assert.Equal(double.NaN, (investment with { PriceEurMwh = 10 }).PaybackYears);
    }

    /// <summary>At 10 °C the most evaporation is 600 mm, so 1,000 / √(0.9 + 2.778) = 521.4 mm evaporate.</summary>
    [Fact]
    public void Turc_MatchesAHandCalculation() => Near(478.56, Turc.RunoffMm(rainMm: 1000, temperatureC: 10), 1e-4);

    private static Scheme SchemeOf(double powerKw, double headM, double flowM3s, double lengthM, double gridKm = 1) =>
        new(
            0,
            1,
            lengthM,
            lengthM,
            headM,
            flowM3s,
            0,
            powerKw,
            new GridConnection(GridConnection.AssumedFeature, gridKm)
        );
}
