namespace HydroStream.Tests.EndToEnd;

/// <summary>The figures of docs/skill.md for a year of real weather forecasts.</summary>
[Slow]
public sealed class RealForecastValidationTests
{
    /// <summary>
    /// The pinball loss of the first release, by lead in hours. It was run at each midnight of 2015 and its exported
    /// forecasts were scored by a separate script.
    /// </summary>
    private static readonly Dictionary<int, double> FirstReleasePinball = new()
    {
        [24] = 0.0735,
        [72] = 0.1559,
        [168] = 0.2628,
    };

    [Fact(Explicit = true)]
    public async Task Quebec()
    {
        using var folder = new TempFolder();
        var config = folder.Write("c.yaml", RealCatchments.Quebec);

        (await App.Run("calibrate", config, "--from", "1998-01-01", "--to", "2015-01-01")).Succeeded();
        (await App.Run("hindcast", config, "--from", "2015-01-01", "--out", folder["out"])).Succeeded();

        var rows = Csv.Load(folder["out/skill.csv"]);
        foreach (var lead in FirstReleasePinball.Keys)
        {
            var real = rows.Of("hydrostream", lead);
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"Québec, {lead} h: skill {real["skill"]:0.00}, {rows.Of("perfect_weather", lead)["skill"]:0.00} under "
                    + $"perfect weather; pinball {real["pinball"]:0.0000}; in the band {real["coverage"]:P0} of flows, "
                    + $"{real["day_energy_coverage"]:P0} of days' energy, {real["total_energy_coverage"]:P0} of totals"
            );
            Assert.InRange(real["coverage"], 0.72, 0.88);
            Assert.InRange(real["day_energy_coverage"], 0.72, 0.88);
        }
    }
}
