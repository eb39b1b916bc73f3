using System.Text.RegularExpressions;
using HydroStream.Configuration;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Planning.Records;
using static HydroStream.Tests.Support.Study;

namespace HydroStream.Tests.Planning;

public sealed class RecordStudyTests
{
    private static List<double> KogaMonths =>
        [.. Table("koga_monthly").Where(row => row["year"] != 1995).Select(row => row["flow_m3s"])];

    private static Dictionary<int, double> Rain(string station) =>
        Table("koga_rain_annual")
            .ToDictionary(row => (int)row["year"], row => row[$"{station.ToLowerInvariant().Replace(' ', '_')}_mm"]);

    [Fact]
    public void RecordTests_GiveEveryRecomputedStatistic() => Assert.All(Table("koga_record_tests"), row =>
        {
            List<double> values =
                row.Text("series") is var name && name.StartsWith("Koga", StringComparison.Ordinal)
                    ?
                    [
                        .. Table("koga_annual")
                            .Where(year => year["year"] != 1995 || !name.Contains("without"))
                            .Select(year => year["mean_m3s"]),
                    ]
                    : [.. Rain(name).Values];
            var (limits, shift, trend) = (GrubbsBeck.Of(values), MannWhitney.Of(values), Spearman.Of(values, 0.05));
            Near(
                row["recomputed"],
                row.Text("statistic") switch
                {
                    "gb_k" => limits.K,
                    "gb_upper" => limits.Upper,
                    "gb_lower" => limits.Lower,
                    "gb_outliers" => values.Count(limits.Rejects),
                    "mw_first_size" => shift.FirstCount,
                    "mw_u" => shift.U,
                    "mw_z" => shift.Z,
                    "spearman_sum_d2" => trend.SumOfSquares,
                    "spearman_r" => trend.R,
                    "spearman_t" => trend.T,
                    _ => trend.CriticalT,
                }
            );
        });

    [Fact]
    public void Koga_CurvesAndFits()
    {
        var (ranked, bins) = (FlowCurve.Ranked(KogaMonths), Table("koga_fdc_bins"));
        var binned = FlowCurve.Binned(KogaMonths, bins.Select(bin => bin["high_m3s"]));
        var key = Table("koga_fdc").FindAll(row => row.Text("key_m3s_printed") != "");

        Assert.All(Table("koga_fdc"), row => Near(row["weibull_m3s"], ranked.At(row["exceedance_pct"])));
        Assert.All(Table("koga_fdc").Where(row => row.Text("binned_m3s") != ""), row =>
            Near(row["binned_m3s"], binned.At(row["exceedance_pct"]))
        );
        Assert.All(bins, bin => Near(bin["high_m3s"], binned.At(bin["pct_above_high"]), 1e-4));
        Assert.Equal(
            5.14,
            new FlowCurve(
                [.. key.Select(row => row["exceedance_pct"])],
                [.. key.Select(row => row["key_m3s_printed"])]
            ).MeanM3s,
            0.001
        );
        Assert.All(Table("koga_fdc_fits"), row =>
        {
            var fit = CurveFit.Of(Enum.Parse<CurveForm>(row.Text("form"), ignoreCase: true), ranked);
            Assert.All(fit.Coefficients.Index(), c => Near(row[$"c{c.Index + 1}"], c.Item));
            Near(row["r2_in_fitted_space"], fit.R2);
            Near(row["er_pct"], fit.ErrorPct(ranked));
        });
    }

    [Fact]
    public void Koga_AsPrinted_GivesItsYears_AndItsGapsTheirFills()
    {
        var flow = new RecordStudy(Path("koga_monthly_as_printed"), new(), new() { Unit = ["MCM"] });

        // The study gives every February 28 days.
        Assert.All(Table("koga_annual"), row =>
            Near(row["mean_m3s"], flow.Years[(int)row["year"]], DateTime.IsLeapYear((int)row["year"]) ? 2e-3 : 1e-5)
        );
        Assert.Equal([1995], flow.Years.Keys.Except(flow.WithoutOutliers().Kept.Keys));
        Assert.All(
            Table("koga_rain_gap_fill").Where(row => row.Text("filled_mm") != "").GroupBy(row => row.Text("station")),
            station =>
            {
                var options = ArgumentBinder.Apply(
                    new HydroStream.Feeds.ReadOptions(),
                    [new("station", [station.Key]), new("columns", ["precipitation_mm=observed_mm"])]
                );
                var months = new RecordStudy(
                    Path("koga_rain_gap_fill"),
                    new() { Variable = HydroStream.Feeds.Quantity.Precipitation },
                    options
                )
                    .Station
                    .Months!;
                Assert.All(station, row =>
                    Near(
                        row["filled_mm"],
                        months
                            .Filled([], 0.1)
                            .Months.TryGetValue((int)(row["year"] * 12 + row["month"] - 1), out var month)
                            ? month.Value
                            : months.CalendarMeans()[(int)row["month"] - 1]
                    )
                );
            }
        );
    }

    [Fact]
    public void Neighbours_FillExtendAndExposeABend()
    {
        var extension = RecordExtension.Of(
            Rain("Adet").Where(year => year.Key <= 2011).ToDictionary(),
            [Rain("Durbetie"), Rain("Merawi"), Rain("Meshenti")],
            0.6
        );
        DoubleMass Mass(double factorFrom2009) =>
            DoubleMass.Of([
                .. Rain("Wotet Abay")
                    .Select(year => new DoubleMassYear(
                        (Rain("Bahir Dar")[year.Key] + Rain("Adet")[year.Key] + Rain("Dangila")[year.Key]) / 3,
                        year.Value * (year.Key >= 2009 ? factorFrom2009 : 1)
                    )),
            ]);
        static MonthlyRecord Months(params double[] mm) =>
            new(
                new(
                    mm.Index()
                        .ToDictionary(
                            m => m.Index,
                            m => new MonthValue(m.Item, double.IsNaN(m.Item) ? Filling.Missing : Filling.Measured)
                        )
                ),
                HoldsTotals: true
            );

        Assert.Equal(0.612, extension.Fit.R2, 0.001);
        Assert.All(Enumerable.Range(2012, 5), year => Assert.Equal(Rain("Adet")[year], extension.Years[year], 0.001));
        Near(1.201805, Mass(1).Line.Slope);
        Near(0.9985378, Mass(1).Line.R2);
        Assert.Equal((false, true, 8), (Mass(1).HasBend(0.05), Mass(2).HasBend(0.05), Mass(2).BendAt));

        // At 1 and 2 km the weights are 0.8 and 0.2.
        Assert.Equal(
            new MonthValue(20, Filling.InverseDistance),
            Months(5, double.NaN, 5).Filled([new(Months(1, 10, 1), 1), new(Months(1, 60, 1), 2)], 0.1).Months[1]
        );
    }

    [Fact]
    public async Task Record_SpeaksPlainly_AndReadsFloatGaugings()
    {
        using var folder = new TempFolder();
        var floats = folder.Write(
            "f.csv",
            "date;Surface velocity (m/s);Section (m²)\n2024-05-01;1,5;4\n2024-05-09;0,5;2\n"
        );

        var dangila = (
            await App.Run(
                "record",
                Path("koga_rain_annual"),
                "--station",
                "dangila",
                "--neighbour",
                "adet",
                "--out",
                folder["out"]
            )
        )
            .Succeeded()
            .Output;

        Assert.All(["no outlier", "not homogeneous", "a rising trend", "Double mass: "], verdict =>
            Assert.Contains(verdict, dangila)
        );
        Assert.Contains("<svg", File.ReadAllText(folder["out/report.html"]));
        Assert.Equal([4.8, 0.8], (await App.Run("read", "gauge", floats)).Rows.Select(row => row["flow_m3s"]));
        Assert.Contains("No verdict", (await App.Run("record", floats)).Succeeded().Output);
        (await App.Run("record", folder.Write("bad.csv", "a,b\nx,y\n"))).Refused("bad.csv");
    }

    [Fact]
    public async Task TheBestCurve_IsTheOneWithTheLeastErrorInItsTable()
    {
        using var folder = new TempFolder();
        var months = KogaMonths.Select(
            (flowM3s, i) => $"{new DateOnly(1970, 1, 1).AddMonths(i):yyyy-MM-dd},{flowM3s}\n"
        );

        var report = (
            await App.Run("record", folder.Write("koga.csv", $"date,flow_m3s\n{string.Concat(months)}"))
        ).Output;

        var rows = report
            .Split('\n')
            .SkipWhile(line => !line.Contains("fits best"))
            .Skip(1)
            .Take(6)
            .Select(line => Regex.Split(line.Trim(), " {2,}"))
            .ToList();
        var errorColumn = Array.IndexOf(rows[0], "er_pct");
        var best = rows[1..].MinBy(row => Math.Abs(double.Parse(row[errorColumn])))!;
        Assert.Contains($"the {best[0]} fits best", report);
    }
}
