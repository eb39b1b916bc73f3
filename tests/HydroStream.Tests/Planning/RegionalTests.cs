using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Records;
using HydroStream.Siting.Regional;
using static HydroStream.Tests.Support.Study;

namespace HydroStream.Tests.Planning;

public sealed class RegionalTests
{
    private static readonly FlowCurve Any = FlowCurve.Lognormal(0.2);

    private static Region Salawin(double subBasin) =>
        new(
            [
                .. Table("salawin_stations")
                    .Where(row => row["sub_basin"] == subBasin && row.Text("role") == "calibration")
                    .Select(row => new RegionalGauge(
                        row.Text("station"),
                        row["area_km2"],
                        null,
                        row["a1"] / row["f1"],
                        Any
                    )
                    {
                        Logarithmic = new(CurveForm.Logarithmic, [row["a1"], row["a2"]]),
                        Exponential = new(CurveForm.Exponential, [row["e1"], row["e2"]]),
                    }),
            ],
            new()
        );

    [Fact]
    public void Salawin_LinesMeanFlowsAndPredictions()
    {
        var (lines, means) = (Table("salawin_regional_lines"), Table("salawin_mean_flow"));
        Assert.All(lines, row =>
        {
            // The dimensionless coefficients are printed rounded by themselves, so they are given as they stand.
            var name = row.Text("coefficient");
            var stations = Table("salawin_stations")
                .Where(one => one["sub_basin"] == row["sub_basin"] && one.Text("role") == "calibration");
            var region = new Region(
                [
                    .. stations.Select(one => new RegionalGauge("", one["area_km2"], null, 1, Any)
                    {
                        Logarithmic = new(CurveForm.Logarithmic, [one[name], 0]),
                    }),
                ],
                new()
            );
            Assert.Equal(
                row["intercept"],
                region.RegressCoefficients(CurveForm.Logarithmic, dimensionless: false).First.Intercept,
                1e-5 * Math.Abs(row["intercept"]) + 1e-9
            );
            Assert.Equal(
                row["slope"],
                region.RegressCoefficients(CurveForm.Logarithmic, dimensionless: false).First.Slope is var slope
                && double.IsNaN(slope)
                    ? 0
                    : slope,
                1e-5 * Math.Abs(row["slope"]) + 1e-9
            );
        });
        Assert.All(lines.Where(row => row.Text("coefficient") == "f1"), row =>
            Near(
                row["intercept"],
                Salawin(row["sub_basin"])
                    .RegressCoefficients(CurveForm.Logarithmic, dimensionless: true)
                    .First.Intercept
            )
        );
        Assert.All(means, row =>
        {
            Near(row["a"], Math.Exp(Salawin(row["sub_basin"]).MeanOnArea.Intercept));
            Near(row["b"], Salawin(row["sub_basin"]).MeanOnArea.Slope);
        });
        Assert.All(Table("salawin_predictions"), row =>
        {
            Regression Printed(string name) =>
                lines.Single(line => line["sub_basin"] == row["sub_basin"] && line.Text("coefficient") == name)
                    is var line
                    ? new([line["intercept_printed"], line["slope_printed"]], 1)
                    : null!;
            double Flow(CurveForm form, char letter) =>
                Region.RegressedFlow(
                    form,
                    new(Printed($"{letter}1"), Printed($"{letter}2")),
                    row["area_km2"],
                    row["exceedance_pct"]
                );
            var law = means.First(mean => mean["sub_basin"] == row["sub_basin"]);
            var meanM3s = law["a_printed"] * Math.Pow(row["area_km2"], law["b_printed"]);
            Near(row["log_m3s"], Flow(CurveForm.Logarithmic, 'a'));
            Near(row["exp_m3s"], Flow(CurveForm.Exponential, 'e'));
            Near(row["log_dimensionless_m3s"], Flow(CurveForm.Logarithmic, 'f') * meanM3s);
            Near(row["exp_dimensionless_m3s"], Flow(CurveForm.Exponential, 'j') * meanM3s);
        });
    }

    [Fact]
    public void NamKhek_RunoffMonthsAndCurves()
    {
        var law = new Region(
            [
                .. Table("namkhek_gauges")
                    .Select(row => new RegionalGauge("", row["area_km2"], null, row["runoff_mcm_behind_fit"], Any)),
            ],
            new()
        ).MeanOnArea;
        static int Month(CsvRow row) => DateTime.ParseExact(row.Text("month"), "MMM", null).Month;
        var stations = Table("namkhek_monthly_ratios").OrderBy(Month).ToLookup(row => row.Text("station"));
        double[] Ratios(string station) =>
            Region.MonthRatios([.. stations[station].Select(row => row["mean_mcm"] / row["days"])]);

        Assert.Equal(0.9325, Math.Exp(law.Intercept), 0.0002);
        Assert.Equal(0.9137, law.Slope, 0.0002);
        Assert.All(Table("namkhek_site_power"), row =>
            Near(row["runoff_mcm"], Math.Exp(law.At(Math.Log(row["area_km2"]))), 5e-4)
        );
        Assert.All(stations.SelectMany(rows => rows), row =>
            Near(row["ratio"], Ratios(row.Text("station"))[Month(row) - 1])
        );
        Assert.All(Table("namkhek_site_months"), row =>
            Near(
                row["flow_m3s"],
                Region.MonthlyFlowsM3s(row["runoff_mcm"], Ratios(row.Text("ratio_station")))[Month(row) - 1]
            )
        );
        var months = Table("namkhek_site_months").ToLookup(row => row["site"], row => row["flow_m3s_printed"]);
        Assert.All(Table("namkhek_site_fdc"), row =>
            Near(row["flow_m3s"], FlowCurve.OfMonths(months[row["site"]]).At(row["exceedance_pct"]))
        );
    }

    [Fact]
    public void Koga_AreaRatioCoefficientAndTransfer()
    {
        var rows = Table("koga_subbasins");
        var outlet = new Region([new("Outlet", 238.15, null, 4.72, new([0, 100], [4.72, 4.72]))], new());
        var line = new Region(
            [
                .. rows.Select(row => new RegionalGauge(
                    "",
                    1,
                    row["rain_accumulation_m3s"] * 31_536,
                    row["mean_flow_m3s_printed"],
                    Any
                )),
            ],
            new()
        ).CoefficientOnRain;
        var source = FlowCurve.Tabulate(DurationCurveTransfer.ExceedancesPct, pct =>
            Table("koga_fdc").Single(row => row["exceedance_pct"] == pct)["weibull_m3s"]
        );
        var fit = new Region(
            [
                .. new[] { (10, 800, 0.1), (50, 1500, 1.4), (200, 1100, 3.5), (80, 2000, 3.3) }.Select(
                    g => new RegionalGauge("", g.Item1, g.Item2, g.Item3, Any)
                ),
            ],
            new()
        ).MeanOnAreaAndRain;

        Assert.All(rows, row =>
            Assert.Equal(
                row["flow_by_area_ratio_m3s"],
                outlet.EstimateCurve(RegionalMethod.AreaRatio, row["area_km2"], null)?.At(50) ?? double.NaN,
                1e-5
            )
        );
        Assert.Equal(0.840462, line.Intercept, 0.0002);
        Assert.Equal(-0.03855, line.Slope, 0.00003);
        Assert.Equal(0.955, line.R2, 0.001);
        Near(11.99963, RunoffCoefficient.AsFlowM3s(1589 * 238.15));
        Near(0.840462 / 2 * 100, new RunoffCoefficient(0.840462, -0.03855, 1.71, 12).FlowM3s(100));
        Near(
            2.840653,
            new DurationCurveTransfer(
                source,
                FlowCurve.Tabulate(DurationCurveTransfer.ExceedancesPct, pct =>
                    2 * Math.Pow(source.At(pct) / source.At(50), 0.8)
                )
            ).SiteFlowM3s(3)
        );
        Assert.All(fit.Coefficients.Zip([-14.71631, 1.024685, 1.505447]), pair => Near(pair.Second, pair.First));
    }

    [Fact]
    public async Task Regional_FindsTheMethodThatIsExact_Warns_AndStandsInForAYoungSite()
    {
        // Synthetic rivers that differ only by their area: a sawtooth from 0.01 to 0.1 m³/s on each km².
        using var tap = new Tap(Service.At("2024-01-01T00:00Z"), 9100, _ => 1);
        int[] areas = [2, 10, 45, 200, 900];
        Array.ForEach(areas, km2 =>
            tap.Folder.Write(
                $"{km2}.csv",
                "date,flow_m3s\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 1000)
                            .Select(day => $"{Twin.Day(day).Start:yyyy-MM-dd},{km2 * (1 + day % 10) / 100.0}\n")
                    )
            )
        );
        var gauges = tap.Folder.Write(
            "gauges.csv",
            "id,area_km2,path\n" + string.Concat(areas.Select(km2 => $"g{km2},{km2},{km2}.csv\n"))
        );

        var report = (await App.Run("regional", gauges, "--area-km2", "1000", "--out", tap.Folder["region"]))
            .Succeeded()
            .Output;

        Assert.Contains("Recommended: hughes_smakhtin", report);
        Assert.Contains("outside the fitted range", report);
        Assert.Equal(100, Csv.Load(tap.Folder["region/series.csv"]).Max(row => row["flow_m3s"]), 1e-3);
        File.WriteAllText(
            tap.Config,
            File.ReadAllText(tap.Config).Replace("    model:", "    regional: region/regional.csv\n    model:")
        );
        await tap.RunAt(100);
        Assert.Equal(
            (0.36, "regional"),
            (await tap.Report("duration", "site=mill"))[5] is var young
                ? (Math.Round(young["flow_m3s"], 4), young.Text("source"))
                : default
        );
        await tap.RunAt(8800);
        Assert.Equal(
            (1, "history"),
            (await tap.Report("duration", "site=mill"))[5] is var grown
                ? (grown["flow_m3s"], grown.Text("source"))
                : default
        );
    }
}
