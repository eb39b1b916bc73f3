namespace HydroStream.Feeds;

/// <summary>Some words of a credit, and the address to which they link.</summary>
internal sealed record CreditLink(string Text, string Url);

/// <summary>The attribution that each provider asks to be shown with its data.</summary>
internal static class Credits
{
    private const string Noaa =
        "Weather from NOAA, free to use. HydroStream has altered it, and NOAA does not endorse the result.";
    private const string Dwd = "Weather from Deutscher Wetterdienst, CC BY 4.0.";

    /// <summary>Words in the credits that must be links wherever links can be shown, and their addresses.</summary>
    public static IReadOnlyList<CreditLink> Links { get; } =
    [
        new("Open-Meteo.com", "https://open-meteo.com/"),
        new("NLOD", "https://data.norge.no/nlod/en"),
        new("Hydrologische Beobachtungen", "https://data.bafu.admin.ch/dataproduct-water-observations"),
        new("CC BY 4.0", "https://creativecommons.org/licenses/by/4.0/"),
    ];

    /// <summary>The keys are the providers' names in the configuration.</summary>
    public static IReadOnlyDictionary<string, string> ByProvider { get; } =
        new Dictionary<string, string>
        {
            ["open-meteo"] =
                "Weather from Open-Meteo.com, CC BY 4.0, averaged over the basin and adjusted for height. "
                + "Its free service is for non-commercial use only.",
            ["gfs"] = Noaa,
            ["gefs"] = Noaa,
            ["hrrr"] = Noaa,
            ["ecmwf"] = "Weather from ECMWF open data, CC BY 4.0.",
            ["icon-eu"] = Dwd,
            ["icon-d2"] = Dwd,
            ["usgs"] = "River data from the U.S. Geological Survey; provisional values may be revised.",
            ["environment-agency"] =
                "This uses Environment Agency flood and river level data from the real-time data API (Beta), "
                + "under the Open Government Licence 3.",
            ["hubeau"] = "River data from Hub'Eau (Eaufrance), under the Etalab open licence.",
            ["energy-charts"] =
                "Prices from Bundesnetzagentur | SMARD.de by way of Energy-Charts.info, CC BY 4.0 where "
                + "its reply says so.",
            ["nve"] = "River data from NVE HydAPI, under the Norwegian licence NLOD.",
            ["foen"] = "River data from Bundesamt für Umwelt BAFU, Hydrologische Beobachtungen.",
            ["eccc"] =
                "River data from Environment and Climate Change Canada, under the Open Government Licence - Canada.",
            ["snirh"] = "River data from SNIRH, Agência Portuguesa do Ambiente; ask it for its terms of reuse.",
        };
}
