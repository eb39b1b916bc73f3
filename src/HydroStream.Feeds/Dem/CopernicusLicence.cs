namespace HydroStream.Feeds.Dem;

/// <summary>The notices that the licence of the Copernicus DEM asks for, word for word.</summary>
internal static class CopernicusLicence
{
    public const string Product30M = "WorldDEM-30";
    public const string Product90M = "WorldDEM-90";

    private const string Copyright =
        "© DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 provided under COPERNICUS "
        + "by the European Union and ESA; all rights reserved";

    /// <summary>The notice that goes with anything that is derived from the heights.</summary>
    public static string ForDerived(string product) =>
        $"Catchment produced using Copernicus {product} {Copyright}. {Disclaimer(product)}.";

    /// <summary>The notice that lies beside the unchanged tiles.</summary>
    public static string ForTiles(string product) =>
        $"""
            Copernicus {product}
            {Copyright}.
            {Disclaimer(product)}.

            You may copy, adapt and pass on these tiles with this notice. Imply no endorsement, and bind those who
            receive them to the same terms. Anything derived from them must say:
            produced using Copernicus {product} {Copyright}

            """;

    private static string Disclaimer(string product) =>
        "The organisations in charge of the Copernicus programme by law or by delegation do not incur any liability "
        + $"for any use of the Copernicus {product}";
}
