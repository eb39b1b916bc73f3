using HydroStream.Configuration;
using HydroStream.Planning.Ranking;
using static HydroStream.Tests.Support.Study;

namespace HydroStream.Tests.Planning;

public sealed class RankTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--weights length_m=1", "short", "length_m")]
    [InlineData("--weights npv_eur=1", "long", "npv_eur")]
    [InlineData("--weights otters=1", "long", "--benefit")]
    [InlineData("--weights otters=1 --cost otters", "short", "otters")]
    public async Task EachCriterionsDirection_ComesFromItsName_OrIsAskedFor(string options, string best, string words)
    {
        var sites = _folder.Write("s.csv", "id,length_m,npv_eur,otters\nlong,900,5,7\nshort,100,3,2\n");

        var ranked = await App.Run(["rank", sites, .. options.Split(' ')]);

        Assert.Equal(best, ranked.Rows[0].Text("id"));
        Assert.Contains(words, ranked.Errors);
    }

    [Fact]
    public async Task TheDefault_WeighsCost_AndLeavesOutSchemesInDoubt()
    {
        var sites = _folder.Write(
            "s.csv",
            "id,power_kw,head_m,design_flow_m3s,energy_mwh,levelised_eur_mwh,doubt\n"
                + "dear,900,90,2,4000,200,\ncheap,500,50,1,2000,60,\nsink,2000,99,3,9000,30,a closed basin\n"
        );

        Assert.Equal(["cheap", "dear"], (await App.Run("rank", sites)).Rows.Select(row => row.Text("id")));
    }

    [Fact]
    public void ATotalRow_IsNoSite()
    {
        using var folder = new TempFolder();
        var path = folder.Write("sites.csv", "id,power_kw\na,1\nb,2\nTotal:,3\n");

        Assert.Contains(
            "line 4",
            Assert
                .Throws<InputException>(() => HydroStream.Feeds.Tables.PlainTable.Read(path).RejectSummaryRows())
                .Message
        );
    }

    [Fact]
    public async Task Koga_Ahp_AndMinMaxScores()
    {
        var sites = _folder.Write(
            "s.csv",
            "id,power,head,discharge,access\n=a,10,10,10,10\nb,14,14,14,14\nc,20,20,20,20\n"
        );
        var study = new RankStudy(sites, new() { Pairwise = FilePath.From(Path("koga_ahp"), "/"), Cost = ["access"] });

        Assert.All(Table("koga_ahp").Zip(study.Weights), pair => Near(pair.First["weight"], pair.Second));
        Near(4.085823, study.Ahp!.Lambda);
        Near(0.031786, study.Ahp.ConsistencyRatio, 1e-4);
        Assert.Equal([0.4, 0.4, 0.4, 0.6], study.Sites[1].Scores.Select(score => Math.Round(score.Bisector, 9)));

        var circular = await App.Run(
            "rank",
            sites,
            "--pairwise",
            _folder.Write("m.csv", "criterion,power,head,access\npower,1,9,1/9\nhead,,1,9\naccess,,,1\n")
        );
        Assert.Contains("contradict", circular.Errors);
        Assert.Equal(["c", "b", "'=a"], circular.Rows.Select(row => row.Text("id")));
        (await App.Run("rank", sites, "--weights", "powr=1")).Refused("powr");
        (
            await App.Run(
                "rank",
                sites,
                "--pairwise",
                _folder.Write("n.csv", "criterion,power,head\npower,1,3\nhead,3,1\n")
            )
        ).Refused("line 2", "reciprocal");
    }

    [Fact]
    public void NamKhek_FuzzyWeightsScoresAndSensitivity()
    {
        var (weights, scores) = (Table("namkhek_fuzzy_weights"), Table("namkhek_fuzzy_scores"));
        static string Cell(CsvRow row) =>
            row.Text("criterion") == "PP"
                ? row.Text("energy_mwh")
                : string.Join(
                    ' ',
                    "low medium high"
                        .Split(' ')
                        .SelectMany(word =>
                            Enumerable.Repeat(word, row.Text($"votes_{word}") == "" ? 0 : (int)row[$"votes_{word}"])
                        )
                );
        var sites = _folder.Write(
            "s.csv",
            "site,PP,SZ,ES,AF,DT,FE\n"
                + string.Concat(
                    scores
                        .GroupBy(row => row.Text("site"))
                        .Select(site => $"{site.Key},{string.Join(',', site.Select(Cell))}\n")
                )
        );
        var settings = new RankSettings
        {
            Full = new Dictionary<string, string> { ["PP"] = "5000" },
            TwoClasses = ["AF"],
        };

        var voted = new RankStudy(sites, settings with { Votes = FilePath.From(Path("namkhek_fuzzy_weights"), "/") });
        var study = new RankStudy(
            sites,
            settings with
            {
                Weights = weights.ToDictionary(row => row.Text("criterion"), row => row.Text("weight_printed")),
            }
        );

        Assert.All(weights.Zip(voted.Weights), pair => Near(pair.First["weight"], pair.Second));
        var byId = study.Sites.ToDictionary(site => site.Id);
        Assert.All(Table("namkhek_fuzzy_ranking"), row =>
        {
            var standing = byId[row.Text("site")].Standing;
            Assert.Equal(row["score_bisector"], standing.Score, 0.0006);
            Assert.Equal(row["rank_printed"], standing.Rank);
            Assert.Equal(row["d_printed"], standing.Overall.D, 0.0006);
        });
        Assert.All(scores, row =>
        {
            var (site, criterion) = (byId[row.Text("site")], Array.IndexOf(study.Criteria, row.Text("criterion")));
            Assert.Equal(row["sensitivity_pct"], site.Standing.SensitivityPct[criterion], 0.01);
            Assert.Equal(row["b_printed"], site.Scores[criterion].B, 0.0006);
        });
    }
}
