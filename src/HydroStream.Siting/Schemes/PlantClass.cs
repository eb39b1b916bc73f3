namespace HydroStream.Siting.Schemes;

/// <summary>The names of a plant's classes of size and head. A head on a boundary counts as medium.</summary>
internal readonly record struct PlantClass(string Size, string Head)
{
    private const double EthiopianVeryHighHeadM = 250;

    public static PlantClass Classify(double powerKw, double headM, SizeClasses convention) =>
        convention == SizeClasses.Portugal ? InPortugal(powerKw, headM) : InEthiopia(powerKw, headM);

    private static PlantClass InPortugal(double powerKw, double headM) =>
        powerKw switch
        {
            < 500 => new PlantClass("micro", HeadClass(headM, mediumFromM: 15, mediumToM: 50)),
            < 2000 => new PlantClass("mini", HeadClass(headM, mediumFromM: 20, mediumToM: 100)),
            <= 10_000 => new PlantClass("small", HeadClass(headM, mediumFromM: 25, mediumToM: 130)),
            _ => new PlantClass("large", HeadClass(headM, mediumFromM: 25, mediumToM: 130)),
        };

    private static PlantClass InEthiopia(double powerKw, double headM)
    {
        var size = powerKw switch
        {
            <= 10 => "pico",
            <= 500 => "micro",
            <= 1000 => "mini",
            <= 10_000 => "small",
            <= 30_000 => "medium",
            _ => "large",
        };
        var head = headM > EthiopianVeryHighHeadM ? "very high" : HeadClass(headM, mediumFromM: 15, mediumToM: 50);
        return new PlantClass(size, head);
    }

    private static string HeadClass(double headM, double mediumFromM, double mediumToM)
    {
        if (headM < mediumFromM)
        {
            return "low";
        }
        return headM <= mediumToM ? "medium" : "high";
    }
}
