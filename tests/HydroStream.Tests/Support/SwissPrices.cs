using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Operation;

namespace HydroStream.Tests.Support;

/// <summary>Switzerland's real day-ahead prices of 2018 and 2019.</summary>
internal static class SwissPrices
{
    public static List<PlanPeriod> With(HourlySeries riverM3s)
    {
        var path = Places.Data("prices/smard.2018-2019.en.csv");
        var request = new TableRequest([Quantity.Price], new ReadOptions()) { PriceZone = "CH" };
        return
        [
            .. GaugeFile
                .Read(path, File.ReadAllBytes(path), request)
                .Series[0]
                .Readings.Where(price => riverM3s.Has(Hour.Containing(price.Start)))
                .Select(price => new PlanPeriod(
                    Hour.Containing(price.Start),
                    1,
                    riverM3s[Hour.Containing(price.Start)],
                    price.Value
                )),
        ];
    }
}
