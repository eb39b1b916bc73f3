namespace HydroStream.Tests.EndToEnd;

/// <summary>The figures of docs/skill.md for a year of real weather forecasts.</summary>
[Slow]
public sealed class RealForecastValidationTests : IDisposable
{
    private static readonly int[] Leads = [24, 72, 168];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact(Explicit = true)]
    public async Task Quebec_IssuedWithEachRun()
    {
        var rows = await Hindcast("with each run", RealCatchments.Quebec);

        Assert.All(rows, row => Assert.InRange(row["coverage"], 0.72, 0.88));
        Assert.All(rows, row => Assert.InRange(row["day_energy_coverage"], 0.72, 0.88));
        Assert.All(rows.Zip([0.36, 0.45, 0.32]), pair => Assert.InRange(pair.First["skill"], pair.Second, 1));
    }

    /// <summary>
    /// The first release issued at midnight. A hindcast does so too if its first run was issued then.
    /// </summary>
    [Fact(Explicit = true)]
    public async Task Quebec_IssuedAtMidnight_BeatsTheFirstRelease()
    {
        double[] firstReleasePinball = [0.0735, 0.1559, 0.2628];
        var runs = Places.Data("forecasts/quebec-forecasts.csv");
        var lines = File.ReadLines(runs).Select(WithFirstRunAtMidnight);
        var moved = _folder.Write("runs.csv", string.Join('\n', lines));

        var rows = await Hindcast("at midnight", RealCatchments.Quebec.Replace(runs, moved));

        Assert.InRange(rows[0]["pinball"], 0, firstReleasePinball[0]);
        Assert.InRange(rows[1]["pinball"], 0, 0.97 * firstReleasePinball[1]);
        Assert.InRange(rows[2]["pinball"], 0, 0.92 * firstReleasePinball[2]);
    }

    private static string WithFirstRunAtMidnight(string line)
    {
        const string firstIssue = "2015-01-01T06";
        return line.StartsWith(firstIssue, StringComparison.Ordinal)
            ? "2015-01-01T00" + line[firstIssue.Length..]
            : line;
    }

    private async Task<List<CsvRow>> Hindcast(string issued, string yaml)
    {
        var config = _folder.Write("c.yaml", yaml);
        (await App.Run("calibrate", config, "--from", "1998-01-01", "--to", "2015-01-01")).Succeeded();
        (await App.Run("hindcast", config, "--from", "2015-01-01", "--out", _folder["out"])).Succeeded();

        var rows = Csv.Load(_folder["out/skill.csv"]);
        foreach (var lead in Leads)
        {
            var real = rows.Of("hydrostream", lead);
            var perfect = rows.Of("perfect_weather", lead);
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"Québec, issued {issued}, {lead} h: skill {real["skill"]:0.00} ({perfect["skill"]:0.00} if perfect); "
                    + $"pinball {real["pinball"]:0.0000}; in the band {real["coverage"]:P0} of flows, "
                    + $"{real["day_energy_coverage"]:P0} of days' energy, {real["total_energy_coverage"]:P0} of totals"
            );
        }
        return [.. Leads.Select(lead => rows.Of("hydrostream", lead))];
    }
}
