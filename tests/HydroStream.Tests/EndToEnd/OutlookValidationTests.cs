using System.IO.Compression;
using MathNet.Numerics.Statistics;

namespace HydroStream.Tests.EndToEnd;

/// <summary>
/// The figures of docs/outlook.md. Each river is calibrated on 1990 to 1999 by the program, and its outlooks of 1 April
/// are scored on May to July from 2000 to 2014. The rivers were chosen by their years before 2000 alone.
/// </summary>
[Slow]
public sealed class OutlookValidationTests
{
    /// <summary>The ten with the largest share of their precipitation on days below 0 °C.</summary>
    private const string Snowiest =
        "11264500 11230500 11266500 13011900 06280300 06188000 12451000 12175500 09081600 13023000";

    /// <summary>Six at even steps by id, of those with under 5 % on such days and over 300 mm of flow a year.</summary>
    private const string RainFed = "02074500 02245500 02472500 06921070 08014500 12035000";

    [Fact(Explicit = true)]
    public async Task TheSnowiestRivers()
    {
        var scores = await Validate("Snowiest", Snowiest);

        Assert.InRange(scores.Average(score => score.Skill), 0.15, 1);
        Assert.InRange(scores.Average(score => score.Coverage), 0.68, 0.92);
    }

    /// <summary>There may be no skill, but the outlook must not be much worse than the usual.</summary>
    [Fact(Explicit = true)]
    public async Task RainFedRivers()
    {
        var scores = await Validate("Rain-fed", RainFed);

        Assert.InRange(scores.Average(score => score.Skill), -0.05, 1);
        Assert.InRange(scores.Average(score => score.Coverage), 0.68, 0.92);
    }

    private static async Task<List<Score>> Validate(string name, string ids)
    {
        var catchments = Csv.Load(Places.Data("rivers/catchments.csv")).ToDictionary(row => row.Text("id"));
        var scores = new List<Score>();
        var otherSeasons = new List<ILookup<string, CsvRow>>();
        foreach (var id in ids.Split(' '))
        {
            var months = await Hindcast(catchments[id]);
            var score = Score.Of(months.FindAll(IsMayToJulyFromApril));
            Report($"{id} {catchments[id].Text("name")}: {score}");
            scores.Add(score);
            otherSeasons.Add(months.ToLookup(month => $"month {month["lead_months"]} of every outlook"));
        }
        Report($"{name}, May to July from 1 April: {Score.MeanOf(scores)}");
        foreach (var lead in otherSeasons[0].Select(group => group.Key))
        {
            Report($"{name}, {lead}: {Score.MeanOf(otherSeasons.ConvertAll(river => Score.Of([.. river[lead]])))}");
        }
        return scores;
    }

    private static bool IsMayToJulyFromApril(CsvRow month) =>
        month.Time("issued").Month == 4 && month["lead_months"] is >= 2 and <= 4;

    private static async Task<List<CsvRow>> Hindcast(CsvRow catchment)
    {
        using var folder = new TempFolder();
        await using var file = File.OpenRead(Places.Data($"rivers/america/{catchment.Text("id")}.csv.gz"));
        using var days = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        folder.Write("days.csv", await days.ReadToEndAsync());
        var config = folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: river
                terrain:
                  area_km2: {{catchment["area_km2"]}}
                  latitude: {{catchment["latitude"]}}
                  longitude: {{catchment["longitude"]}}
                  hypsometry_m: [{{catchment.Text("hypsometry_m").Replace(' ', ',')}}]
                weather: [{ provider: table, path: days.csv, kind: reanalysis }]
                gauges: [{ id: gauge, path: days.csv, unit: mm }]
            """
        );

        (await App.Run("calibrate", config, "--from", "1990-01-01", "--to", "2000-01-01")).Succeeded();
        (
            await App.Run("hindcast", config, "--from", "2000-01-01", "--every", "365d", "--out", folder["out"])
        ).Succeeded();
        return Csv.Load(folder["out/outlook.csv"]);
    }

    private static void Report(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);

    /// <param name="Count">The number of scored months.</param>
    /// <param name="Skill">
    /// The share by which the error is less than that of the month's median in earlier years.
    /// </param>
    /// <param name="HindsightSkill">The same against its median in the scored years, which nobody knew then.</param>
    /// <param name="Coverage">The share of months within the band.</param>
    private sealed record Score(int Count, double Skill, double HindsightSkill, double Coverage)
    {
        public static Score Of(List<CsvRow> months)
        {
            double ErrorOf(Func<CsvRow, double> flowM3s) => months.Sum(row => Math.Abs(flowM3s(row) - Measured(row)));

            var byMonth = months.ToLookup(row => row.Time("month").Month, Measured);
            var errorM3s = ErrorOf(row => row["flow_p50_m3s"]);
            var held = months.Count(row =>
                Measured(row) >= row["flow_p10_m3s"] && Measured(row) <= row["flow_p90_m3s"]
            );
            return new Score(
                months.Count,
                1 - errorM3s / ErrorOf(row => row["usual_flow_m3s"]),
                1 - errorM3s / ErrorOf(row => byMonth[row.Time("month").Month].Median()),
                (double)held / months.Count
            );
        }

        public static Score MeanOf(List<Score> rivers) =>
            new(
                rivers.Sum(river => river.Count),
                rivers.Average(river => river.Skill),
                rivers.Average(river => river.HindsightSkill),
                rivers.Average(river => river.Coverage)
            );

        public override string ToString() =>
            $"{Count} months, {Skill:P0} less error ({HindsightSkill:P0} in hindsight), {Coverage:P0} in the band";

        private static double Measured(CsvRow month) => month["measured_flow_m3s"];
    }
}
