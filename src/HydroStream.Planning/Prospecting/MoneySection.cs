using HydroStream.Forecasting.Tables;
using HydroStream.Planning.Html;
using HydroStream.Siting;
using HydroStream.Siting.Schemes;
using static HydroStream.Planning.Html.Plot;

namespace HydroStream.Planning.Prospecting;

/// <summary>The part of the report of `prospect` that says what the schemes cost and return.</summary>
internal static class MoneySection
{
    private const int MostSchemes = 5;
    private const string CostColumns = "id waterway_eur equipment_eur buildings_eur grid_eur other_eur cost_eur";

    private static readonly Case[] Cases =
    [
        new("as estimated", FlowFactor: 1, PriceFactor: 1),
        new("a fifth less flow", FlowFactor: 0.8, PriceFactor: 1),
        new("a fifth more flow", FlowFactor: 1.2, PriceFactor: 1),
        new("a fifth lower price", FlowFactor: 1, PriceFactor: 0.8),
        new("a fifth higher price", FlowFactor: 1, PriceFactor: 1.2),
        new("a fifth less of both", FlowFactor: 0.8, PriceFactor: 0.8),
    ];

    public static string DescribeBest(ChosenScheme best, SitingRules rules)
    {
        var money = best.Return(rules);
        var payback = double.IsNaN(money.PaybackYears)
            ? "never pays back"
            : $"pays back in {money.PaybackYears:0.0} years";
        return $"The best is {best.Id}: {Figure(best.Scheme.PowerKw)} kW and {Figure(best.EnergyMwh)} MWh a year, for "
            + $"{Figure(money.CostEur)} EUR. At {rules.EarnedEurMwh} EUR/MWh it {payback}, "
            + $"and its net present value is {Figure(money.NetPresentValueEur)} EUR.";
    }

    public static void Add(HtmlReport report, ProspectStudy study)
    {
        var rules = study.Settings;
        var first = study.Ranked.Take(MostSchemes).ToList();
        report
            .Heading("What they cost")
            .Text(DescribeModel(rules))
            .Table(ProspectTables.Sites(study, first).Only(CostColumns));

        var cases = first.SelectMany(site =>
            Cases.Select(one => (site.Id, one.Name, Money: site.Return(rules, one.FlowFactor, one.PriceFactor)))
        );
        var table = Table
            .Of(cases)
            .Text("id", row => row.Id)
            .Text("case", row => row.Name)
            .Number("revenue_eur", row => row.Money.RevenueEur)
            .Text("payback_years", row =>
                double.IsNaN(row.Money.PaybackYears) ? "never" : $"{row.Money.PaybackYears:0.0}"
            )
            .Number("npv_eur", row => row.Money.NetPresentValueEur);
        report
            .Heading("What they return, if the flow or the price is otherwise")
            .Text(
                $"Revenue is for a year, at {rules.EarnedEurMwh} EUR/MWh, and upkeep takes "
                    + $"{100 * rules.UpkeepShare:0.#} % of the cost a year. "
                    + "Payback is without interest. The net present value (npv) is at "
                    + $"{100 * rules.DiscountRate:0.#} % over "
                    + $"{rules.LifeYears} years, before tax."
            )
            .Table(table);
    }

    private static string DescribeModel(SitingRules rules) =>
        rules.UsesSchaansCosts
            ? $"Costs are by Schaan's model, in the euros of 2010 times {rules.CostIndex ?? 1}."
            : "Costs are by the model of r.green.hydro.financial, from Italian projects, in the euros of 2015 times "
                + $"{rules.CostIndex ?? SchemeCosts.IndexSince2015}. Land, rock, roads and fish passes are not in it.";

    private sealed record Case(string Name, double FlowFactor, double PriceFactor);
}
