using HydroStream.Hydrology.Duration;
using HydroStream.Siting;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;
using NetTopologySuite.Geometries;
using static HydroStream.Tests.Support.Study;

namespace HydroStream.Tests.Siting;

public sealed class SchemeTests
{
    private static readonly SitingRules Schaan = new() { Power = PowerFormula.Schaan };

    /// <summary>One straight stream, from its source down.</summary>
    private static RiverNetwork Stream(int count, double stepM, Func<int, double> elevationM) =>
        new([
            .. Enumerable
                .Range(0, count)
                .Select(i => new RiverNode(i, i + 1 < count ? i + 1 : -1, stepM, 20 + 0.05 * i, elevationM(i))),
        ]);

    [Fact]
    public void Portugal_CostsSelectionAndPortfolios()
    {
        Coordinate[] places = [.. Enumerable.Range(0, 6).Select(i => new Coordinate(1000 * i, 0))];
        var options = Table("portugal_costs")
            .ToDictionary(
                row => row.Text("option"),
                row =>
                {
                    var powerKw = new PlantDesign(
                        row["gross_head_m"],
                        row["length_m"],
                        row["flow_m3s"],
                        0,
                        Schaan
                    ).PowerKw;
                    var scheme = new Scheme(
                        5 - (int)row["intake_chainage_m"] / 1000,
                        5 - (int)row["powerhouse_chainage_m"] / 1000,
                        row["length_m"],
                        row["length_m"],
                        row["gross_head_m"],
                        row["flow_m3s"],
                        0,
                        powerKw,
                        new(-1, row["grid_km"])
                    );
                    Near(row["power_kw"], powerKw);
                    Near(row["total_eur"], scheme.EstimateCosts(Schaan).TotalEur);
                    Near(row["total_eur_kw"], scheme.CostEurPerKw(Schaan));
                    Near(row["total_eur_kw_if_100"], scheme.CostEurPerKw(Schaan with { WaterwayEur = 100 }));
                    return scheme;
                }
            );
        string Chosen(PowerGrid grid) =>
            string.Concat(
                SchemeSelection
                    .Choose(
                        options.Values.Select(scheme => scheme with { Connection = grid.Nearest(scheme.Powerhouse) }),
                        Stream(6, 1000, i => 0),
                        places,
                        grid,
                        Schaan,
                        []
                    )
                    .Select(scheme => options.Single(option => option.Value.HeadM == scheme.HeadM).Key)
            );

        Assert.Equal("CDB", Chosen(new([], places, 3)));
        Assert.Equal("CB", Chosen(new([new(new Point(3000, 3000), 4500)], places, 3)));
        Assert.Equal(
            "CDB",
            Chosen(new([new(new Point(3000, 3000), 4500), new(new Point(3000, 20_000), null)], places, 3))
        );
        Assert.All(Table("portugal_portfolios"), row =>
            Near(
                row["eur_kw_total_over_total"],
                row.Text("options").Split('+').Sum(id => options[id].EstimateCosts(Schaan).TotalEur) / row["power_kw"]
            )
        );
        Near(10_631.59, new PlantDesign(425, 0, 3, 0, Schaan).PowerKw);

        // An annuity of 6 % over 30 years is 7.26489 % a year.
        Near(97.6489, new Investment(1e6, AnnualMwh: 1000, PriceEurMwh: 0, new()).LevelisedEurMwh);
    }

    [Fact]
    public void NamKhek_PowerAndEnergy() => Assert.All(Table("namkhek_site_power"), row =>
        {
            var (rules, months) = (
                new SitingRules { Power = PowerFormula.Paengwangthong },
                Table("namkhek_site_months").FindAll(month => month["site"] == row["site"])
            );
            PlantDesign For(double flowM3s, SitingRules how) =>
                new(row["gross_head_m"], row["headrace_m"], flowM3s, 0, how);
            Near(row["power_kw"], For(row["q30_m3s_printed"], rules).PowerKw);
            Near(row["power_kw_study_rule"], For(row["q30_m3s_printed"], rules with { PenstockLoss = -0.005 }).PowerKw);
            Near(
                row["energy_mwh"],
                For(FlowCurve.OfMonths(months.Select(month => month["flow_m3s_printed"])).At(30), rules)
                    .EnergyMwh(
                        months.Select(month => new FlowPeriod(
                            month["flow_m3s_printed"],
                            24.0
                                * DateTime.DaysInMonth(
                                    2001,
                                    DateTime.ParseExact(month.Text("month"), "MMM", null).Month
                                )
                        ))
                    )
            );
            Assert.All(
                Table("namkhek_site_fdc").Where(point => point["site"] == row["site"] && point.Text("power_kw") != ""),
                point =>
                    Assert.Equal(
                        point["power_kw"],
                        For(point["flow_m3s"], rules).PowerKw,
                        point["power_kw"] * 1e-5 + 1e-5
                    )
            );
        });

    [Fact]
    public void Koga_TechnicalPower()
    {
        var sites = Table("koga_sites")
            .ConvertAll(row => new PlantDesign(
                row["dem_head_m"],
                500,
                row["power90_kw_printed"] / 9.81 / row["dem_head_m"],
                0,
                new() { Power = PowerFormula.Tsegaye }
            ));

        Assert.Equal(241.81, sites.Sum(site => site.PowerKw), 0.005);
        Assert.Equal(2118, sites.Sum(site => site.AnnualMwh(_ => 99)), 0.5);
    }

    [Theory]
    [InlineData(499, 15, false, "micro", "medium")]
    [InlineData(500, 19, false, "mini", "low")]
    [InlineData(2000, 131, false, "small", "high")]
    [InlineData(10, 251, true, "pico", "very high")]
    [InlineData(1001, 51, true, "small", "high")]
    public void SizeAndHeadClasses(double powerKw, double headM, bool ethiopian, string size, string head) =>
        Assert.Equal(
            new(size, head),
            PlantClass.Classify(powerKw, headM, ethiopian ? SizeClasses.Ethiopia : SizeClasses.Portugal)
        );

    [Fact]
    public void NamKhek_SteepnessAnomaliesAndSlopeBreaks()
    {
        static List<StreamSegment> Judged(List<CsvRow> rows, string slope, SitingRules rules) =>
            Knickpoints.Classify(
                rows.ConvertAll(row => new StreamSegment(
                    (int)row["stream"],
                    (int)row["segment"],
                    [],
                    row[slope],
                    row["ksn_printed"]
                )),
                rules
            );
        var (thesis, paper) = (Table("namkhek_segments_ksn"), Table("namkhek_segments_slope_change"));
        var rounded = new SitingRules { AnomalyRatio = 1.1 * 0.070 / thesis.Average(row => row["ksn_printed"]) + 1e-9 };

        Assert.All(thesis.Where(row => row.Text("ksn") != ""), row =>
            Near(
                row["ksn"],
                Knickpoints.Ksn(Math.Log(row["ks_printed"]), row["theta_printed"], row["a_cent_km2"], 0.45)
            )
        );
        Assert.All(thesis, row =>
            Near(
                row["ksn_from_mean_slope"],
                Knickpoints.KsnOfMeanSlope(row["rise_m"] / row["run_m"], row["a_cent_km2"], 0.45)
            )
        );
        Near(
            0.4478449,
            Knickpoints.Ksn(
                [
                    .. Enumerable
                        .Range(0, 30)
                        .Select(i => 1000 + i / 29.0)
                        .Select(km2 => new SlopeArea(km2, 0.02 * Math.Pow(km2 / Math.Sqrt(1000 * 1001), -400))),
                ],
                0.45
            )
        );
        Assert.Equal(
            thesis.Select(row => row["anomaly_printed"] == 1),
            Judged(thesis, "slope_printed", rounded).Select(segment => segment.IsAnomaly)
        );
        Assert.Equal(40, Judged(thesis, "slope_printed", new()).Count(segment => segment.IsAnomaly));
        Assert.Equal(12, Judged(thesis, "slope_printed", rounded).Count(segment => segment.IsOutstanding));
        Assert.Equal(
            thesis.Skip(1).Select(row => row["slope_break_printed"] == 1),
            Judged(thesis, "slope_printed", rounded).SkipLast(1).Select(segment => segment.IsSlopeBreak)
        );
        Assert.Equal(
            paper.Select(row => row["slope_break_printed"] == 1),
            Judged(paper, "slope", rounded).Select(segment => segment.IsSlopeBreak)
        );
        Assert.Equal(21.74, Knickpoints.AgreementPct(Judged(paper, "slope", rounded)), 0.005);
    }

    [Fact]
    public void AWaterfall_InANoisyProfile_IsFoundByBothMethods()
    {
        var noise = new Random(3);
        var rivers = Stream(601, 30, i => 500 - 0.3 * i - (i > 315 ? 25 : 0) + noise.NextDouble() - 0.5);

        var found = Knickpoints.Find(rivers, new());

        Assert.Contains(315, Assert.Single(found, segment => segment.IsSlopeBreak).Nodes);
        Assert.Contains(315, Assert.Single(found, segment => segment.IsAnomaly).Nodes);
    }

    [Fact]
    public void BumpsAndPits_GiveALevelRiverNoHead()
    {
        var rivers = Stream(40, 30, i => i switch
            {
                10 => 130,
                20 => 70,
                _ => 100,
            });

        Assert.Equal(
            0,
            Enumerable
                .Range(0, 39)
                .Max(intake =>
                    Enumerable.Range(intake + 1, 39 - intake).Max(powerhouse => rivers.HeadM(intake, powerhouse))
                )
        );
    }

    [Fact]
    public void NamKhek_DemAccuracy() => Assert.All(Table("namkhek_dem_accuracy"), row =>
        {
            var matched = row["cells_coincident"] + row["cells_side_neighbour"] + row["cells_diagonal_neighbour"];
            var match = new StreamMatch(
                (int)row["reference_cells"],
                (int)row["extracted_cells"],
                (int)row["cells_coincident"],
                (int)matched
            );
            Near(row["exact_pct"], match.ExactPct);
            Near(row["matching_pct"], match.MatchingPct);
            Near(row["omission_pct"], match.OmissionPct);
            Near(row["commission_pct"], match.CommissionPct);
        });
}
