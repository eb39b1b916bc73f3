using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace HydroStream.Configuration;

/// <summary>Where market prices come from.</summary>
internal enum PriceProvider
{
    Table,
    EnergyCharts,
}

/// <summary>What a plant is paid: a market's prices, or a tariff.</summary>
internal sealed record PriceSettings : SourceSettings
{
    [Description("table (default), with a path or an address, or energy-charts.")]
    public PriceProvider Provider { get; init; }

    [Description("The bidding zone, such as CH or DE-LU. In a table of several markets it chooses the column.")]
    public string? Zone { get; init; }

    [Description("Instead of a market: one price, or a list of rates of which the first that holds counts.")]
    public IReadOnlyList<TariffSettings> Tariff { get; init; } = [];

    [Description("Added to every price: a premium or, if negative, a trader's fee. Default: 0."), Range(-1e4, 1e5)]
    public double PremiumEurMwh { get; init; }

    public bool IsMarket => Tariff.Count == 0;

    public void Validate()
    {
        bool[] origins = [Path is not null, Provider == PriceProvider.EnergyCharts, Tariff.Count > 0];
        if (origins.Count(isGiven => isGiven) != 1)
        {
            throw Location.Error("`prices` takes exactly one of `path`, `provider: energy-charts` and `tariff`.");
        }
        if (Provider == PriceProvider.EnergyCharts && Zone is null)
        {
            throw Location.Error("energy-charts needs the bidding `zone`, such as CH, AT or DE-LU.");
        }
        if (Tariff is [.., { HoldsAlways: false } last])
        {
            throw last.Location.Error(
                "the last rate of a `tariff` holds at all other times, so it takes only `price_eur_mwh`."
            );
        }
        foreach (var rate in Tariff)
        {
            rate.Validate();
        }
    }
}
