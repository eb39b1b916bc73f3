namespace HydroStream.Tests.Forecasting;

public sealed class WhatIfTests : IDisposable
{
    private static readonly Hour Start = Service.At("2024-07-01T00:00Z");

    private readonly TempFolder _folder = new();

    /// <summary>
    /// On 3.6 km² under the accumulation model, 1 mm an hour is 1 m³/s. The forecast says 1, and 2 fall.
    /// </summary>
    public WhatIfTests()
    {
        string Table(string column, double value) =>
            $"time,{column}\n{string.Concat(Enumerable.Range(0, 400).Select(i => $"{Start + i},{value}\n"))}";
        _folder.Write("forecast.csv", Table("precipitation_mm", 1));
        _folder.Write("observed.csv", Table("precipitation_mm", 2));
        Config = _folder.Write(
            "c.yaml",
            """
            forecast_hours: 24
            basins:
              - id: b
                terrain: { area_km2: 3.6, latitude: 47 }
                model: accumulation
                weather:
                  - { provider: table, path: observed.csv }
                  - { provider: table, path: forecast.csv, role: forecast }
                sites: { id: mill, head_m: 20 }
            """
        );
    }

    private string Config { get; }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(100, true)]
    [InlineData(200, true)]
    [InlineData(300, true)]
    [InlineData(100, false)]
    public async Task AWhatIfRun_LeavesIssuedForecastsAsTheyWere(int hour, bool perfect)
    {
        await Service.Run(Config, Start + 100, perfect: false);
        await Service.Run(Config, Start + 200, perfect: false);
        var issued = await Issued();
        Assert.Equal(2 * 24, issued.Count);

        // The weather forecast has been revised since, so even a run without perfect weather gives other figures.
        _folder.Write("forecast.csv", File.ReadAllText(_folder["forecast.csv"]).Replace(",1\n", ",3\n"));
        await Service.Run(Config, Start + hour, perfect);

        Assert.Equal(issued, await Issued());
        var current = await Service.Forecast(Config, "mill");
        Assert.Equal($"{Start + hour}", current[0].Text("time"));
        Assert.Equal(perfect ? 2 : 3, current[^1]["precipitation_mm"]);
    }

    [Fact]
    public async Task AStudyWithoutRealForecasts_FilesThoseUnderPerfectWeather()
    {
        await Service.Run(Config, Start + 100);
        await Service.Run(Config, Start + 200);
        Assert.Equal(2 * 24, (await Issued()).Count);
    }

    private async Task<List<string>> Issued() =>
        (await Service.Report(Config, "forecasts", "site=mill")).ConvertAll(row =>
            $"{row.Text("issued")} {row.Text("time")} {row.Text("flow_p50_m3s")} {row.Text("weather")}"
        );
}
