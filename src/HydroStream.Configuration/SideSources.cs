using HydroStream.Feeds;

namespace HydroStream.Configuration;

/// <summary>
/// The series besides flow and power that a basin reads: prices, pond levels and diverted flows. Each is read and
/// stored
/// as a gauge's readings are, under an id of its own, but has no place on the river.
/// </summary>
internal static class SideSources
{
    private const string SharedPricesId = "prices";

    public static List<GaugeSettings> Of(Settings settings, BasinSettings basin)
    {
        var sources = new List<GaugeSettings>();
        foreach (var site in basin.Sites)
        {
            if (settings.PricesOf(site) is { IsMarket: true } prices)
            {
                sources.Add(new GaugeSettings(PricesId(site), Quantity.Price, prices));
            }
            if (site.PondLevel is { } level)
            {
                var measures = level.EmptyM is null ? Quantity.Pond : Quantity.Level;
                sources.Add(new GaugeSettings(PondId(site), measures, level) { Provider = level.Provider });
            }
        }
        var tables = basin.Diversions.Where(diversion => diversion.Path is not null);
        sources.AddRange(
            tables.Select(diversion => new GaugeSettings(basin.DiversionId(diversion), Quantity.Flow, diversion))
        );
        return [.. sources.DistinctBy(source => source.Id)];
    }

    public static string PricesId(SiteSettings site) => site.Prices is null ? SharedPricesId : $"{site.Id}/prices";

    public static string PondId(SiteSettings site) => $"{site.Id}/pond";
}
