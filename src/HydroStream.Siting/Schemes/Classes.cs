namespace HydroStream.Siting.Schemes;

/// <summary>The names of a plant's classes of size and head. A head on a boundary counts as medium.</summary>
internal readonly record struct Classes(string Size, string Head)
{
    private const double EthiopianVeryHighHeadM = 250;

    public static Classes Of(double powerKw, double headM, SizeClasses convention) =>
        convention == SizeClasses.Portugal ? InPortugal(powerKw, headM) : InEthiopia(powerKw, headM);

    private static Classes InPortugal(double powerKw, double headM) =>
        powerKw switch
        {
            < 500 => new Classes("micro", HeadClass(headM, mediumFromM: 15, mediumToM: 50)),
            < 2000 => new Classes("mini", HeadClass(headM, mediumFromM: 20, mediumToM: 100)),
            <= 10_000 => new Classes("small", HeadClass(headM, mediumFromM: 25, mediumToM: 130)),
            _ => new Classes("large", HeadClass(headM, mediumFromM: 25, mediumToM: 130)),
        };

    private static Classes InEthiopia(double powerKw, double headM)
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
        return new Classes(size, head);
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
