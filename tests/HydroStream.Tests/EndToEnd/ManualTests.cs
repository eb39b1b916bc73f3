using System.Text.RegularExpressions;

namespace HydroStream.Tests.EndToEnd;

/// <summary>Runs the manual's guides as they are written.</summary>
[Slow]
public sealed class ManualTests
{
    [Fact]
    public async Task TheOwnersGuide_EndsInACalibratedForecast_AnAlert_AndASchedule()
    {
        using var folder = new TempFolder();
        using var mailbox = new Mailbox();
        await using var weather = new FakeProvider(new OpenMeteoServer(() => DateTimeOffset.UtcNow).Answer);
        await using var mirror = new FakeProvider(new DemServer(47.33, 9.41).Answer);
        var days = Enumerable
            .Range(1, 200)
            .Select(day => $"{DateTime.UtcNow.AddDays(day - 201):yyyy-MM-dd},{9000 + 40 * (day % 30)}\n");
        folder.Write("meter.csv", $"date,energy_kwh\n{string.Concat(days)}");
        var commands = Docs.Examples("sh", "owner.md").SelectMany(block => block.Trim().Split('\n')).ToList();
        var program = $"dotnet '{Path.Combine(AppContext.BaseDirectory, "hydrostream.dll")}'";

        foreach (var command in commands[..^1])
        {
            if (command.Contains("test-alert"))
            {
                var lines = Docs.Examples("yaml", "owner.md").Last();
                File.AppendAllText(folder["plant.yaml"], Regex.Replace(lines, "smtp: .*", mailbox.Yaml));
            }
            var servers = command.Contains(" init ") ? $" --dem-url {mirror.Url} --base-url {weather.Url}" : "";
            await App.Tool("bash", "-c", $"cd '{folder.Path}' && {command.Replace("hydrostream", program)}{servers}");
        }

        Assert.Equal("hydrostream serve plant.yaml", commands[^1]);
        Assert.Equal(200, Csv.Load(folder["understood.csv"]).Count);
        Assert.Contains("owner@example.org", Assert.Single(mailbox.Messages).To.ToString());
        Assert.Equal("meter", Assert.Single(await Service.Report(folder["plant.yaml"], "sites")).Text("rests_on"));
        Assert.Contains((await App.Run("parameters", folder["plant.yaml"])).Rows, set => set.Text("set") == "1");
        var quarters = Csv.Load(folder["tomorrow.csv"]);
        Assert.InRange(quarters.Count, 92, 100);
        Assert.Matches(@"T00:00:00\+0[12]:00$", quarters[0].Text("start"));
        Assert.All(quarters, quarter => Assert.InRange(quarter["power_kw"], 1, 620));
    }

    [Fact]
    public async Task TheAnalystsRecipes_GiveTheEnergyOfLocalMonths()
    {
        // The plant makes 100 kW in Zurich's February of 696 hours, and 150 kW in its March of 743.
        using var tap = new Tap(Service.At("2024-01-31T23:00Z"), 696 + 743, hour => hour < 696 ? 1 : 1.5);
        await tap.RunAt(696 + 743);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        string[][] recipes =
        [
            .. Docs.Examples("python", "queries.md")
                .Select(code => new[] { "/usr/bin/python3", tap.Folder.Write($"{code.Length}.py", Here(code)) }),
            .. Docs.Examples("r", "queries.md")
                .Select(code => new[] { "Rscript", tap.Folder.Write("recipe.R", Here(code)) }),
        ];

        string Here(string code) => code.Replace("http://localhost:8080", url);

        Assert.Equal(3, recipes.Length);
        foreach (var recipe in recipes)
        {
            var lines = (await App.Tool(recipe)).Output.Replace("\"", "").Split('\n');
            double EnergyKwh(string month) =>
                double.Parse(lines.Single(line => line.StartsWith(month, StringComparison.Ordinal)).Split(',')[^1]);

            Assert.Equal(69_600, EnergyKwh("2024-02"), tolerance: 1);
            Assert.Equal(111_450, EnergyKwh("2024-03"), tolerance: 1);
        }
    }
}
