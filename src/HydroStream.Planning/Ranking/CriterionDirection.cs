using HydroStream.Feeds.Tables;

namespace HydroStream.Planning.Ranking;

/// <summary>Tells from a criterion's name whether more or less of it is better.</summary>
internal static class CriterionDirection
{
    /// <summary>These are looked for first, since some of them are in euros too.</summary>
    private static readonly string[] IncomeWords = Split("npv revenue income profit irr benefit benefits gain");

    private static readonly string[] CostWords = Split(
        "cost costs eur capex opex lcoe levelised payback road roads grid distance length waterway penstock leat "
            + "headrace impact risk loss losses damage sediment rank"
    );

    private static readonly string[] BenefitWords = Split(
        "power energy generation production capacity output kw mw kwh mwh gwh head flow discharge runoff rain rainfall "
            + "precipitation area catchment efficiency demand jobs employment households acceptance "
            + "support score suitability"
    );

    /// <summary>Whether less is better; null if the name does not say.</summary>
    public static bool? IsCost(string criterion)
    {
        var name = new ColumnHeading(0, criterion);
        return name switch
        {
            _ when name.HasAnyWord(IncomeWords) => false,
            _ when name.HasAnyWord(CostWords) => true,
            _ when name.HasAnyWord(BenefitWords) => false,
            _ => null,
        };
    }

    private static string[] Split(string words) => words.Split(' ');
}
