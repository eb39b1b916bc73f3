namespace HydroStream.Feeds.Dialects;

/// <summary>The names under which tables of several markets list a bidding zone.</summary>
internal static class PriceZones
{
    private static readonly Dictionary<string, string[]> Names = new(StringComparer.OrdinalIgnoreCase)
    {
        ["AT"] = ["Austria", "Österreich"],
        ["BE"] = ["Belgium", "Belgien"],
        ["CH"] = ["Switzerland", "Schweiz"],
        ["CZ"] = ["Czech Republic", "Tschechien"],
        ["DE-LU"] = ["Germany/Luxembourg", "Deutschland/Luxemburg"],
        ["DE-AT-LU"] = ["Germany/Austria/Luxembourg", "DE/AT/LU"],
        ["DK1"] = ["Denmark 1", "Dänemark 1"],
        ["DK2"] = ["Denmark 2", "Dänemark 2"],
        ["FR"] = ["France", "Frankreich"],
        ["HU"] = ["Hungary", "Ungarn"],
        ["IT-North"] = ["Northern Italy", "Italien (Nord)"],
        ["NL"] = ["Netherlands", "Niederlande"],
        ["NO2"] = ["Norway 2", "Norwegen 2"],
        ["PL"] = ["Poland", "Polen"],
        ["SE4"] = ["Sweden 4", "Schweden 4"],
        ["SI"] = ["Slovenia", "Slowenien"],
    };

    /// <summary>Whether a heading begins with the zone's code, or with one of its names.</summary>
    public static bool IsNamedBy(string zone, string heading) =>
        Names.GetValueOrDefault(zone, []).Append(zone).Any(name => BeginsWithWord(heading, name));

    private static bool BeginsWithWord(string heading, string name) =>
        heading.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        && (heading.Length == name.Length || heading[name.Length] is ' ' or '[' or '(' or '_');
}
