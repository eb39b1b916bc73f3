using System.Text.Json.Nodes;
using HydroStream.Hydrology.Duration;

namespace HydroStream.Tests.EndToEnd;

/// <summary>
/// The figures of docs/alerts.md: the Sitter's 2003 and 2018 replayed day by day, under perfect weather.
/// </summary>
[Slow]
public sealed class DrySummerTests
{
    [Theory(Explicit = true)]
    [InlineData("appenzell", "x: 2749026, y: 1244225", 7, 0, 3, 25)]
    [InlineData("stgallen", "x: 2742588, y: 1253238", 10, 0, 1, 36)]
    public async Task Sitter_IsWarnedOfEverySpell(
        string basin,
        string position,
        int warned,
        int missed,
        int falseAlarms,
        int messages
    )
    {
        using var folder = new TempFolder();
        using var mailbox = new Mailbox();
        await using var hook = new FakeProvider(_ => []);
        var days = Csv.Load(Places.Data($"catchments/sitter/{basin}/discharge.csv"))
            .ToDictionary(
                row => Hour.Containing(new(DateTime.ParseExact(row.Text("Date"), "dd/MM/yyyy", null), TimeSpan.Zero)),
                row => (float)row["Discharge (m3/s)"]
            );
        var q95 = SortedFlows.Of(days.Values).At(95);
        var config = folder.Write(
            "c.yaml",
            $$"""
            {{mailbox.Yaml}}
            alerts:
              - id: dry
                {{PrintedCondition()}}
                notify: [{ webhook: '{{hook.Url}}' }, { email: ops@example.org }]
            basins:
              - id: {{Entry(basin)}}
                sites: [{ id: plant, {{position}}, head_m: 30 }]
            """
        );
        (await App.Run("calibrate", config, "--from", "1982-01-01", "--to", "2001-01-01")).Succeeded();

        var spells = new List<HourRange>();
        foreach (var year in new[] { 2003, 2018 })
        {
            var season = new HourRange(Service.At($"{year}-05-01T00:00Z"), Service.At($"{year}-12-20T00:00Z"));
            spells.AddRange(
                HourRange
                    .Join(season.RunsWhere(hour => days[hour - hour.PlaceIn(24)] < q95), 72)
                    .Where(spell => spell.Length >= 72)
            );
            for (var day = season.Start; day < season.End; day += 24)
            {
                await Service.Run(config, day);
            }
        }

        var posts = hook.Requests.Select(request => JsonNode.Parse(request.Body)!).ToList();
        static Hour TimeOf(JsonNode post) => Service.At($"{post["time"]}");
        var lives = posts
            .GroupBy(post => $"{post["alert_id"]}")
            .Select(life => new HourRange(TimeOf(life.First()), TimeOf(life.Last()) + 1))
            .ToList();
        var hits = spells.Count(spell => lives.Exists(life => life.Start < spell.Start && life.End > spell.Start));
        var unfounded = lives.Count(life => !spells.Exists(life.Overlaps));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{basin}: {spells.Count} spells, {hits} warned of, " + $"{unfounded} false alarms, {posts.Count} messages"
        );
        Assert.Equal(posts.Count, mailbox.Messages.Count);
        Assert.Equal(warned, hits);
        Assert.Equal(missed, spells.Count - hits);
        Assert.InRange(unfounded, falseAlarms - 1, falseAlarms + 1);
        Assert.InRange(posts.Count, messages - 2, messages + 2);
    }

    /// <summary>The rule is read from the page, so that the figures there cannot come from another.</summary>
    private static string PrintedCondition() =>
        File.ReadLines(Path.Combine(Places.Repository, "docs/alerts.md"))
            .Select(line => line.Trim())
            .First(line => line.StartsWith("when:", StringComparison.Ordinal));

    private static string Entry(string basin) =>
        RealCatchments
            .Sitter.Split("\n  - id: ")
            .Single(text => text.StartsWith(basin, StringComparison.Ordinal))
            .TrimEnd();
}
