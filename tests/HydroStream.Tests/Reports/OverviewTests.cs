namespace HydroStream.Tests.Reports;

/// <summary>The reports behind the page's charts of the fleet, the catchment and the year.</summary>
public sealed class OverviewTests
{
    [Fact]
    public async Task TheFleet_SumsTraces_AndLeavesOutCandidates()
    {
        // Each plant makes 100 kW for each m³/s. The second stands still below 2 m³/s, and the first above.
        const string Plant =
            "head_m: 12.7421, head_loss_m: 0, generator_efficiency: 1, turbines: [{ design_flow_m3s: 4, "
            + "efficiency: [[0.01, 0.8], [1, 0.8]]";
        using var folder = new TempFolder();
        var start = Service.At("2024-01-01T00:00Z");
        folder.Write(
            "rain.csv",
            "time,precipitation_mm\n" + string.Concat(Enumerable.Range(0, 400).Select(hour => $"{start + hour},1.9\n"))
        );
        var config = folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: b
                terrain: { area_km2: 3.6, latitude: 47, longitude: 9 }
                model: accumulation
                weather: [{ provider: table, path: rain.csv, role: forecast, stale_after: 9999d }]
                sites:
                  - { id: low, shutdown_flow_m3s: 2, {{Plant}} }] }
                  - { id: high, {{Plant}}, cut_in_flow_m3s: 2 }] }
                  - { id: idea, head_m: 50 }
            """
        );
        await Service.Run(config, start + 100, perfect: false);

        var fleet = await Service.Report(config, "fleet");
        var low = (await Service.Report(config, "forecast", "site=low"))[^1];
        var high = (await Service.Report(config, "forecast", "site=high"))[^1];

        Assert.All(fleet.Where(hour => hour.Text("basis") == "past"), hour =>
            Assert.Equal(190, hour["power_p50_kw"], tolerance: 0.1)
        );
        Assert.Equal(2, fleet[^1]["plants"]);

        // Each plant stands still in many traces, but in no trace do both.
        Assert.Equal(0, low["power_p10_kw"] + high["power_p10_kw"]);
        Assert.Equal(100 * low["flow_p10_m3s"], fleet[^1]["power_p10_kw"], tolerance: 0.5);
    }

    [Fact]
    public async Task TheYear_StandsBesideTheSameWeeksOfEarlierYears()
    {
        const int Year = 365 * 24;
        using var tap = new Tap(Service.At("2020-12-31T23:00Z"), 3 * Year, hour => 1 + hour / Year);
        await tap.RunAt(3 * Year);

        var midsummer = (await tap.Report("year", "site=mill")).Single(day => day.Text("day") == "2023-07-01");

        string[] columns = ["flow_m3s", "usual_p10_m3s", "usual_p90_m3s", "years"];
        Assert.Equal([3, 1, 2, 2], columns.Select(column => Math.Round(midsummer[column], 3)));
    }

    [Fact]
    public async Task TheCatchment_GathersSnowInFrost_AndLosesItInAThaw()
    {
        using var folder = new TempFolder();
        var start = Service.At("2024-01-01T00:00Z");
        var hours = Enumerable.Range(0, 400).Select(hour => $"{start + hour},{(hour < 100 ? "0.5,-10" : "0,15")}\n");
        folder.Write("weather.csv", $"time,precipitation_mm,temperature_c\n{string.Concat(hours)}");
        var config = folder.Write(
            "c.yaml",
            """
            basins:
              - id: b
                terrain: { area_km2: 10, latitude: 47, longitude: 9 }
                weather: [{ provider: table, path: weather.csv, role: forecast, stale_after: 9999d }]
                sites: [{ id: mill, head_m: 20 }]
            """
        );
        await Service.Run(config, start + 100, perfect: false);

        var rows = await Service.Report(config, "catchment", "site=mill");

        // 50 mm have fallen, which the model may correct for a gauge's undercatch.
        var now = rows.Last(hour => hour.Text("basis") == "past");
        Assert.InRange(now["snow_mm"], 40, 75);
        Assert.Equal((-10, 15), (Math.Round(now["temperature_c"]), Math.Round(rows[^1]["temperature_c"])));
        Assert.InRange(rows[^1]["snow_mm"], 0, 5);
    }
}
