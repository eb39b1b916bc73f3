using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class RealRiverTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Cance_ForecastsTheFloodOf4November_AndReportsTheAbsentGrid()
    {
        var config = _folder.Write("cance.yaml", RealCatchments.Cance);
        Assert.DoesNotContain(
            "12-19",
            (await App.Run("run", config, "--until", "2014-11-01T00:00Z", "--perfect-weather")).Succeeded().Errors
        );

        var sites = (await App.Run("export", config, "sites")).Rows.ToDictionary(site => site.Text("id"));
        foreach (
            var (id, publishedKm2, peakM3s) in new[]
            {
                ("outlet", 381.7, 317.4),
                ("mill", 107, 49.4),
                ("brook", 25.3, 14.9),
            }
        )
        {
            Assert.InRange(sites[id]["area_km2"] / publishedKm2, 0.88, 1.12);
            var forecast = await Service.Forecast(config, id);
            var peak = forecast.MaxBy(hour => hour["flow_p50_m3s"])!;
            Assert.Equal(240, forecast.Count);
            Assert.InRange(
                peak.Time(),
                DateTimeOffset.Parse("2014-11-04T14:00Z"),
                DateTimeOffset.Parse("2014-11-05T03:00Z")
            );
            Assert.InRange(peak["flow_p50_m3s"] / peakM3s, 0.4, 2.5);
            Assert.Equal(id == "outlet" ? "flood" : "capacity", peak.Text("limit"));
        }
        Assert.Contains("2014-12-19T00:00", (await App.Run("run", config, "--until", "2015-01-01")).Succeeded().Errors);
    }

    [Fact]
    public async Task Sitter_RunsFortyYears_WithItsClosedBasinLeftOut()
    {
        var config = _folder.Write("sitter.yaml", RealCatchments.Sitter);
        (await App.Run("run", config)).Succeeded();
        var sites = (await App.Run("export", config, "sites")).Rows;

        Assert.InRange(sites[0]["area_km2"] / 74.4, 0.96, 1.04);
        Assert.InRange(sites[1]["area_km2"] / 261.1, 0.96, 1.04);
        var history = await Service.History(config, "stgallen");
        Assert.Equal(14_610 * 24, history.Count);
        Assert.InRange(history.Average(hour => hour["model_flow_m3s"]) / 10.11, 0.85, 1.15);
    }

    [Fact]
    public async Task Horte_RunsFromItsAreaAlone_WithASpringMelt()
    {
        var config = _folder.Write("horte.yaml", RealCatchments.Horte);
        await Service.Run(config, Service.At("2009-12-01T00:00Z"));
        var byMonth = (await Service.History(config, "horte")).GroupBy(hour => hour.Time().Month);
        Assert.InRange(byMonth.MaxBy(month => month.Average(hour => hour["model_flow_m3s"]))!.Key, 4, 5);
    }

    // The Texas grid's area is that of its band of the WGS 84 ellipsoid, by the closed formula.
    [Theory]
    [InlineData("srtm_bigtujunga30m_utm11.tif", 1197 * 643 * 0.0009)]
    [InlineData("fort_worth_3arcsec.tif", 951.731)]
    [InlineData("olinda_dem_utm25s.tif", 111 * 111 * 0.089994 * 0.089994)]
    public void Dem_DrainsEverywhere_AndItsOutletsHoldAllItsArea(string name, double gridKm2)
    {
        var land = RoutedTerrain.Load(new() { Dem = [FilePath.From(Places.Data($"dems/{name}"), _folder.Path)] }, _ =>
        { });
        var (flow, visited) = (land.Drainage.Flow, new List<int>());
        flow.VisitUpstreamFirst(visited.Add);
        var outlets = visited.FindAll(cell => flow.Downstream(cell) < 0);

        Assert.Equal(land.File.Grid.Width * land.File.Grid.Height, visited.Count);
        Assert.All(outlets, cell => Assert.True(flow.BordersNoData(cell) || land.File.Values[cell] == 0));
        Assert.Equal(gridKm2, outlets.Sum(cell => land.Drainage.AreaKm2[cell]), 1e-5 * gridKm2);
    }
}
