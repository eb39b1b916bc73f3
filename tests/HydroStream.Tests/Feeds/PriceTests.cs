using System.Text;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;
using NodaTime;

namespace HydroStream.Tests.Feeds;

public sealed class PriceTests
{
    /// <summary>The expected values are those of the data's README.</summary>
    [Theory]
    [InlineData("smard.2018-2019.en.csv", "CH", 17_520, "2017-12-31T23:00Z", 46.565)]
    [InlineData("smard.2018-2019.en.csv", "AT", 10_969, "2018-09-30T22:00Z", 44.058)]
    [InlineData("smard.2019-2020-01.de.csv", "CH", 9_504, "2018-12-31T23:00Z", 41.044)]
    [InlineData("smard.2019-2020-01.de.csv", "NO2", 9_504, "2018-12-31T23:00Z", 38.120)]
    [InlineData("energy-charts.DE-LU.2026-11-24.json", null, 96, "2026-11-23T23:00Z", 254.153)]
    public void RealPrices_AreReadWithNoOptionButTheZone(
        string file,
        string? zone,
        int count,
        string first,
        double mean
    )
    {
        var prices = Read(File.ReadAllBytes(Places.Data($"prices/{file}")), zone).FindAll(price => price.IsTrusted);

        Assert.Equal((count, DateTimeOffset.Parse(first)), (prices.Count, prices[0].Start));
        Assert.Equal(mean, prices.Average(price => price.Value), tolerance: 1e-3);
        Assert.All(prices.Zip(prices.Skip(1)), pair => Assert.Equal(pair.First.End, pair.Second.Start));
    }

    /// <summary>
    /// These are synthetic, in the layouts of ENTSO-E's present and earlier downloads and of a trader.
    /// </summary>
    [Theory]
    [InlineData(
        """
            "MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Price (EUR/MWh)"
            "26/10/2025 01:00:00 - 26/10/2025 02:00:00 (CEST)","BZN|AT","Sequence 1","10.5",""
            "26/10/2025 01:00:00 - 26/10/2025 02:00:00 (CEST)","BZN|AT","Sequence 2","77",""
            "26/10/2025 02:00:00 (CEST) - 26/10/2025 02:00:00 (CET)","BZN|AT","Sequence 1","-99.00",""
            "26/10/2025 02:00:00 (CET) - 26/10/2025 03:00:00","BZN|AT","Sequence 1","30",""
            "26/10/2025 03:00:00 - 26/10/2025 04:00:00","BZN|AT","Sequence 1","n/e",""
            """
    )]
    [InlineData(
        """
            "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|AT"
            "26.10.2025 01:00 - 26.10.2025 02:00","10.5","EUR"
            "26.10.2025 02:00 - 26.10.2025 03:00","-99.00","EUR"
            "26.10.2025 02:00 - 26.10.2025 03:00","30","EUR"
            "26.10.2025 03:00 - 26.10.2025 04:00","-",""
            """
    )]
    [InlineData(
        """
            Zeitzone: Europe/Vienna
            Datum;Zeit;Preis (ct/kWh)
            26.10.2025;01:00-02:00;1,05
            26.10.2025;02:00-03:00;-9,9
            26.10.2025;02:00-03:00;3
            26.10.2025;03:00-04:00;
            """
    )]
    public void TheNightOnWhichClocksGoBack_IsReadHourByHour(string text)
    {
        var prices = Read(Encoding.UTF8.GetBytes(text));

        Assert.Equal([10.5, -99, 30, double.NaN], prices.Select(price => Math.Round(price.Value, 6)));
        Assert.Equal(DateTimeOffset.Parse("2025-10-25T23:00Z"), prices[0].Start);
        Assert.All(prices, price => Assert.Equal(TimeSpan.FromHours(1), price.End - price.Start));
    }

    [Fact]
    public void AnExchangesDayInOneRow_HasItsHoursNumberedFromOne()
    {
        string[] hours = ["1", "2", "3A", "3B", .. Enumerable.Range(4, 21).Select(hour => $"{hour}")];
        var text =
            $"Prices in EUR/MWh\nDelivery day,{string.Join(',', hours.Select(hour => $"Hour {hour}"))}\n"
            + $"26/10/2025,{string.Join(',', Enumerable.Range(100, 25))}\n";

        var prices = Read(Encoding.UTF8.GetBytes(text), timezone: "Europe/Zurich");

        Assert.Equal(Enumerable.Range(100, 25), prices.Select(price => (int)price.Value));
        Assert.Equal(DateTimeOffset.Parse("2025-10-25T22:00Z"), prices[0].Start);
    }

    [Fact]
    public void AnotherCurrency_IsRefused() =>
        Assert.Contains(
            "'NOK/MWh'",
            Assert
                .Throws<InputException>(() => Read("time,Price (NOK/MWh)\n2025-01-01T00:00Z,400\n"u8.ToArray()))
                .Message
        );

    [Fact]
    public async Task EnergyCharts_IsAskedOnceForAllBasins_AndARestrictedLicenceIsTold()
    {
        var seconds = string.Join(
            ',',
            Enumerable.Range(0, 24).Select(hour => (Mill.Noon + 12 + hour).Start.ToUnixTimeSeconds())
        );
        var prices = string.Join(',', Enumerable.Range(40, 24));
        await using var provider = new FakeProvider(_ =>
            FakeProvider.Text(
                $$"""{"license_info":"own","unix_seconds":[{{seconds}}],"price":[{{prices}}],"unit":"EUR / MWh"}"""
            )
        );
        using var mill = new Mill(top: $"prices: {{ provider: energy-charts, zone: NO1, base_url: '{provider.Url}' }}");
        File.AppendAllText(
            mill.Config,
            "\n  - { id: other, terrain: { area_km2: 9, latitude: 47 }, weather: [{ provider: table, "
                + "path: rain.csv }], sites: [{ id: s, head_m: 9 }] }"
        );

        await mill.Run();

        var asked = Assert.Single(provider.Requests);
        Assert.Equal(("/price", "NO1", "2023-05-17"), (asked.Path, asked["bzn"], asked["start"]));
        Assert.Equal(
            Enumerable.Range(40, 24),
            (await mill.Report("schedule", "site=mill&step=hour")).Select(hour => (int)hour["price_eur_mwh"])
        );
        Assert.Contains(await mill.Report("status", ""), part =>
            part.Text("warnings").Contains("private and internal use")
        );
    }

    private static List<Reading> Read(byte[] bytes, string? zone = null, string? timezone = null)
    {
        var options = new ReadOptions { Timezone = timezone is null ? null : DateTimeZoneProviders.Tzdb[timezone] };
        var request = new TableRequest([Quantity.Price], options) { PriceZone = zone };
        return [.. GaugeFile.Read("prices.csv", bytes, request).Series.Single().Readings];
    }
}
