using System.Diagnostics;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Power;

namespace HydroStream.Tests.EndToEnd;

/// <summary>
/// The table in docs/skill.md, on years never used in fitting. Each floor lies just under its measured value.
/// The long cases run only when asked for, by tests/validate.
/// </summary>
[Slow]
public sealed class ValidationTests : IDisposable
{
    private static readonly int[] Leads = [24, 72, 168];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public Task Horte() => ValidateHorte(nse: 0.725, kge: 0.81, [0.46, 0.53, 0.63], coverages: [0.80, 0.78, 0.76]);

    /// <summary>
    /// These limits were reached by calibrating without learned parameters. docs/skill.md names those missed.
    /// </summary>
    [Fact(Explicit = true)]
    public Task Horte_LosesNothingToTheLearnedParameters() =>
        ValidateHorte(nse: 0.71, kge: 0.82, [0.47, 0.53, 0.62], coverages: [0.80, 0.79, 0.78]);

    [Fact]
    public Task Hupsel() =>
        Validate(
            RealCatchments.Hupsel,
            "hupsel",
            "2011-07-01",
            "2012-09-01",
            "2014-01-01",
            nse: 0.93,
            kge: 0.88,
            [0.59, 0.63, 0.64],
            coverages: [0.79, 0.79, 0.76]
        );

    [Fact(Explicit = true)]
    public Task Appenzell() =>
        Validate(
            RealCatchments.Sitter,
            "appenzell",
            "1982-01-01",
            "2001-01-01",
            "2021-01-01",
            nse: 0.81,
            kge: 0.90,
            [0.455, 0.65, 0.70],
            coverages: [0.77, 0.74, 0.75]
        );

    [Fact(Explicit = true)]
    public Task StGallen() =>
        Validate(
            RealCatchments.Sitter,
            "stgallen",
            "1982-01-01",
            "2001-01-01",
            "2021-01-01",
            nse: 0.85,
            kge: 0.89,
            [0.48, 0.68, 0.72],
            coverages: [0.78, 0.78, 0.79]
        );

    [Fact]
    public async Task Cance_FittedOnItsOutlet_ReachesItsTributaries()
    {
        var config = _folder.Write("c.yaml", RealCatchments.Cance);
        var fit = (
            await App.Run(
                "calibrate",
                config,
                "--from",
                "2014-09-15",
                "--to",
                "2014-11-14",
                "--leave-out",
                "V3515010,V3517010"
            )
        ).Rows.Single();
        string[] leaveOut = ["--leave-out", "V3515010", "--leave-out", "V3517010"];
        var whole = await Hindcast(config, leaveOut);
        var later = await Hindcast(config, [.. leaveOut, "--from", "2014-11-14"]);
        double[] Nse(List<CsvRow> rows, string method) =>
            [rows.Of(method, 0, "V3515010")["nse"], rows.Of(method, 0, "V3517010")["nse"]];
        var corrected = Nse(whole, "hydrostream");
        var alone = Nse(later, "model");

        Report($"Cance: outlet NSE {fit["nse"]:0.000} on the fitted weeks");
        Report(
            $"Cance: corrected from the outlet, fitted weeks included, {corrected[0]:0.000} and {corrected[1]:0.000}"
        );
        Report($"Cance: the model alone, after the fitted weeks, {alone[0]:0.000} and {alone[1]:0.000}");
        Assert.InRange(fit["nse"], 0.97, 1);
        Assert.InRange(corrected[0], 0.92, 1);
        Assert.InRange(corrected[1], 0.88, 1);
        Assert.InRange(alone[0], 0.75, 1);
        Assert.InRange(alone[1], 0.80, 1);
    }

    [Fact(Explicit = true)]
    public async Task Appenzell_FittedOnASyntheticMeter_IsNearlyAsGoodForEnergy()
    {
        var days = Csv.Load(Places.Data("catchments/sitter/appenzell/discharge.csv"))
            .ConvertAll(row =>
                (Date: DateTime.ParseExact(row.Text("Date"), "dd/MM/yyyy", null), FlowM3s: row["Discharge (m3/s)"])
            );
        var designM3s = SortedFlows
            .Of(days.Where(day => day.Date.Year <= 2000).Select(day => (float)day.FlowM3s))
            .At(30);
        var curve = new PowerCurve(new(50, [new(TurbineType.Francis, designM3s)]), _ => 1);
        _folder.Write(
            "meter.csv",
            "date,power_kw\n"
                + string.Concat(
                    days.Select(day => $"{day.Date:yyyy-MM-dd},{curve.At(day.FlowM3s, default).PowerKw:0.0}\n")
                )
        );
        var config = _folder.Write(
            "c.yaml",
            RealCatchments.Sitter.Replace(
                "\n  - id: stgallen",
                "\n    sites: [{ id: plant, x: 2749026, y: 1244225, head_m: 50, turbines: [{ type: francis, "
                    + $"design_flow_m3s: {designM3s} }}], meter: {{ path: meter.csv }} }}]\n  - id: stgallen"
            )
        );
        async Task<double> EnergyErrorWithout(string gauge)
        {
            (
                await App.Run(
                    "calibrate",
                    config,
                    "--basin",
                    "appenzell",
                    "--from",
                    "1982-01-01",
                    "--to",
                    "2001-01-01",
                    "--leave-out",
                    gauge
                )
            ).Succeeded();
            return (await Hindcast(config, "--basin", "appenzell", "--from", "2001-01-01", "--every", "365d")).Of(
                "model",
                0,
                "appenzell"
            )["energy_error"];
        }

        var (byGauge, byMeter) = (await EnergyErrorWithout("plant"), await EnergyErrorWithout("appenzell"));
        Report($"Appenzell: energy error {byGauge:0.000} fitted on the gauge, {byMeter:0.000} on the meter");
        Assert.InRange(byGauge, 0, 0.19);
        Assert.InRange(byMeter, 0, 0.19);
        Assert.InRange(byMeter / byGauge, 0, 1.05);
    }

    private static void Report(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);

    private async Task<List<CsvRow>> Hindcast(string config, params string[] options)
    {
        (await App.Run(["hindcast", config, "--out", _folder["out"], .. options])).Succeeded();
        return Csv.Load(_folder["out/skill.csv"]);
    }

    private Task ValidateHorte(double nse, double kge, double[] skills, double[] coverages) =>
        Validate(RealCatchments.Horte, "horte", "2004-01-01", "2007-01-01", "2010-01-01", nse, kge, skills, coverages);

    private async Task Validate(
        string yaml,
        string basin,
        string from,
        string split,
        string to,
        double nse,
        double kge,
        double[] skills,
        double[] coverages
    )
    {
        var (config, watch) = (_folder.Write("c.yaml", yaml), Stopwatch.StartNew());
        (await App.Run("calibrate", config, "--basin", basin, "--from", from, "--to", split)).Succeeded();
        var seconds = watch.Elapsed.TotalSeconds;
        var rows = await Hindcast(config, "--basin", basin, "--from", split, "--to", to);
        var (model, forecasts) = (rows.Of("model", 0), Leads.Select(lead => rows.Of("hydrostream", lead)).ToList());
        string Each(string column) => string.Join(", ", forecasts.Select(row => $"{row[column]:0.000}"));

        Report(
            $"| {basin} | {model["nse"]:0.000}, "
                + $"{model["kge"]:0.000} | {Each("skill")} | {Each("coverage")} | {seconds:0.0} s |"
        );
        Assert.InRange(model["nse"], nse, 1);
        Assert.InRange(model["kge"], kge, 1);
        Assert.All(forecasts.Zip(skills), pair => Assert.InRange(pair.First["skill"], pair.Second, 1));

        // A band can be too wide as well as too narrow.
        Assert.All(forecasts.Zip(coverages), pair => Assert.Equal(pair.Second, pair.First["coverage"], 0.02));
    }
}
