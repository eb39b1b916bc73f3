using System.Text;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class FirstUseTests
{
    [Fact]
    public async Task Init_ThenServe_EndsInAForecast()
    {
        using var folder = new TempFolder();
        await using var provider = new FakeProvider(new OpenMeteoServer(() => DateTimeOffset.UtcNow).Answer);
        using var init = App.Start(["init", folder["plant.yaml"], "--base-url", provider.Url]);
        (await init.Finish("47.3\n-3.2\n36\n50\npelton\n\n")).Succeeded();
        (await App.Run("init", folder["plant.yaml"])).Refused("exists");
        Assert.Contains("precipitation_mm", (await App.Run("check", folder["plant.yaml"])).Succeeded().Output);

        var (server, url) = await App.Serve("serve", folder["plant.yaml"]);
        using var owned = server;
        await App.Until(() => App.Answers($"{url}/api/v1/forecast?site=plant"));

        var forecast = (await App.Run("export", folder["plant.yaml"], "forecast", "--site", "plant")).Rows;
        Assert.Equal(240, forecast.Count);
        // Between the archive's and the forecast's rain on 36 km², less some evaporation.
        Assert.All(forecast, hour => Assert.InRange(hour["flow_p50_m3s"], 1.5, 5));
        Assert.All(forecast, hour => Assert.InRange(hour["power_p50_kw"], 600, 1300));
        Assert.Contains(
            "non-commercial",
            await App.Http.GetStringAsync($"{url}/api/v1/service", TestContext.Current.CancellationToken)
        );

        await using var browser = await Browser.Open(url);
        var credit = browser.Page.Locator("#credits a", new() { HasText = "Open-Meteo.com" });
        Assert.Equal("https://open-meteo.com/", await credit.GetAttributeAsync("href"));
    }

    [Fact]
    public async Task Check_SaysWhatItUnderstood_AndDoubtsAWrongUnit()
    {
        using var brook = new Brook().WithAllRain();
        File.WriteAllText(brook.Config, File.ReadAllText(brook.Config).ReplaceLineEndings("\r\n"), Encoding.Unicode);
        var check = (await App.Run("check", brook.Config)).Succeeded();
        Assert.Contains("precipitation_mm, 2024-01-10T00:00:00Z to 2024-03-25T00:00:00Z, step 1 d", check.Output);
        Assert.Contains("5 gaps of 120 h", check.Output);
        Assert.DoesNotContain("implausible", check.Errors);
        Assert.False(Directory.Exists(brook.Folder["data"]));

        brook.WriteGauge(Brook.Days, day => 300 + day);
        Assert.Contains("implausible", (await App.Run("check", brook.Config)).Succeeded().Errors);
    }

    [Fact]
    public async Task Read_PrintsAmountsThatDoNotOverlap_AndFlaggedFlows()
    {
        using var folder = new TempFolder();
        var run = DateTimeOffset.Parse("2026-03-01T00:00Z");
        File.WriteAllBytes(folder["f006"], SyntheticGrib.Rain(run, 0, 6, 2).Bytes());
        File.WriteAllBytes(
            folder["f018"],
            [.. SyntheticGrib.Rain(run, 12, 18, 4).Bytes(), .. SyntheticGrib.Rain(run, 0, 18, 7).Bytes()]
        );
        var weather = (await App.Run("read", "weather", folder["f018"], folder["f006"], "--at", "47,-1")).Rows;
        Assert.Equal([(0, 2), (6, 1), (12, 4)], weather.Select(row => (row.Time("start").Hour, (int)row["value"])));

        var file = folder.Write("g.csv", "station,date,q\n=A,01/02/2024,500\n=A,02/02/2024,-99\nB,01/02/2024,1\n");
        var gauge = await App.Run(
            "read",
            "gauge",
            file,
            "--station",
            "=A",
            "--date-order",
            "day_first",
            "--unit",
            "l/s"
        );
        Assert.Equal(
            "station,start,end,flow_m3s,quality\n'=A,2024-02-01T00:00:00Z,2024-02-02T00:00:00Z,0.5,good\n"
                + "'=A,2024-02-02T00:00:00Z,2024-02-03T00:00:00Z,,missing\n",
            gauge.Output
        );
    }
}
