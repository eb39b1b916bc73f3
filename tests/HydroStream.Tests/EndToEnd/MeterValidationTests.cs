using HydroStream.Commands;
using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Verification;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Power;
using HydroStream.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.EndToEnd;

/// <summary>
/// Synthetic meters on the Sitter's real flow of 2018 and 2019, with its measured weather and no calibration.
/// </summary>
public sealed class MeterValidationTests
{
    private static readonly HourRange Years = SitterRecord.Years(2018, 2019);

    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task FaultsAreFound_AndACleanMeterRaisesFewAlarms(bool isSmooth)
    {
        var years = SitterRecord.Years(2011, 2020);
        var meter = new SitterMeter(isSmooth ? SitterRecord.Smooth(years) : SitterRecord.InSteps(years));
        var (powersKw, faults) = meter.WithFaults(seed: 1);

        var cleanAlarms = await Alarms(meter.Table("power_kw", meter.CleanKw.Select(kw => (double)kw)), years);
        var alarms = await Alarms(meter.Counter(powersKw), years);

        // A cap that the river stays under is no fault that anyone could see.
        var costly = faults
            .Where(fault =>
                meter.CleanKw[fault].Zip(powersKw[fault]).Count(hour => hour.Second < 0.7 * hour.First) >= 6
            )
            .Select(fault => new HourRange(years.Start + fault.Start.Value, years.Start + fault.End.Value))
            .ToList();
        var foundCount = costly.Count(fault => alarms.Exists(fault.Overlaps));
        Tell($"{foundCount} of {costly.Count} faults found; {cleanAlarms.Count} false alarms in ten years");
        Assert.InRange(foundCount, 0.9 * costly.Count, costly.Count);
        Assert.InRange(cleanAlarms.Count, 0, 2 * 10);
    }

    [Theory(Explicit = true)]
    [InlineData("faults")]
    [InlineData("pond")]
    [InlineData("pond with level")]
    public async Task Forecasts_AreWithinATenthOfACleanMeters(string kind)
    {
        var meter = new SitterMeter(SitterRecord.Smooth(Years));
        var releases = meter.WithPond();
        var clean = await Errors(meter.Table("power_kw", meter.CleanKw.Select(kw => (double)kw)));

        var pondMeter = meter.Table("power_kw", releases.Select(release => release.PowerKw));
        var levels = meter.Table("pond_m3", releases.Select(release => release.PondM3).Prepend(SitterMeter.PondM3 / 2));
        var misleading = kind switch
        {
            "faults" => await Errors(meter.Counter(meter.WithFaults(seed: 1).PowersKw)),
            "pond" => await Errors(pondMeter, $"pond_m3: {SitterMeter.PondM3}"),
            _ => await Errors(pondMeter, $"pond_m3: {SitterMeter.PondM3}, pond_level: {{ path: level.csv }}", levels),
        };

        var pairs = misleading.Zip(clean, (own, best) => $"{own:0.000}/{best:0.000}");
        Tell($"{kind}, flow errors on days 1 to 3: {string.Join(' ', pairs)}");
        Assert.All(misleading.Zip(clean), errors => Assert.InRange(errors.First / errors.Second, 0, 1.1));
    }

    /// <summary>
    /// The Cance is a flashy river with real hourly flows. Each plant is sized at Q30 and leaves Q95.
    /// </summary>
    [Theory(Explicit = true)]
    [InlineData("V3515010")]
    [InlineData("V3517010")]
    [InlineData("V3524010")]
    public void OnRealHourlyFlow_ACleanMeterShowsFewFaults(string gauge)
    {
        const int FirstHour = 57_000;
        var lines = File.ReadLines(Places.Data($"catchments/cance/qobs/{gauge}.csv")).Skip(1 + FirstHour);
        var flows = lines.Select(float.Parse).Index().Where(hour => hour.Item >= 0).ToList();
        var sorted = SortedFlows.Of(flows.Select(hour => hour.Item));
        var curve = new Plant(25, []) { ResidualM3s = [sorted.At(95)] }
            .SizedFor(sorted.At(30), TurbineType.Francis)
            .Curve();
        var powers = flows.Select(hour => new MeteredPower(
            HourRange.From(new Hour(hour.Index), 1),
            curve.At(hour.Item, default).PowerKw
        ));

        var steps = PlantRecord
            .OfRunOfRiver(curve, [.. powers.Select(power => MeterStep.OfRunOfRiver(curve, power))], [])
            .Readings;

        bool BeginsAlarm(int i) =>
            steps[i].IsHeld
            && !steps[i - 1].IsHeld
            && steps[i + 2].IsHeld
            && steps[i + 2].PowerKw < 0.7 * steps[i - 1].PowerKw;

        var alarmsAYear = Enumerable.Range(1, steps.Count - 3).Count(BeginsAlarm) * (double)Hour.PerYear / steps.Count;
        Tell($"{gauge}: {alarmsAYear:0.0} false alarms a year");
        Assert.InRange(alarmsAYear, 0, 2);
    }

    private static void Tell(string line) => TestContext.Current.TestOutputHelper?.WriteLine(line);

    private static string Configure(TempFolder folder, string meter, string site = "", string gauges = "")
    {
        folder.Write("meter.csv", meter);
        return folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: sitter
                terrain: { area_km2: 74.4, latitude: 47.3, hypsometry_m: [770, 950, 1150, 1480, 2450] }
                weather: [{ provider: table, path: '{{Places.Data("catchments/sitter/appenzell/meteo.csv")}}' }]
                gauges: [{{gauges}}]
                sites: [{ id: mill, {{SitterMeter.PlantYaml}}, meter: { path: meter.csv }, {{site}} }]
            """
        );
    }

    /// <summary>The runs of hours for which `{ underproducing: 0.3, for: 3h }` holds.</summary>
    private static async Task<List<HourRange>> Alarms(string meter, HourRange years)
    {
        using var folder = new TempFolder();
        var config = Configure(folder, meter);
        await Service.Run(config, years.End, perfect: false);
        var shortHours = (await Service.Report(config, "losses", "site=mill&step=hour"))
            .Where(hour =>
                hour["stop_kwh"] + hour["cap_kwh"] + hour["lost_unit_kwh"] >= 0.3 * hour["available_kwh"]
                && hour["available_kwh"] > 0
            )
            .Select(hour => HourRange.From(Hour.Containing(hour.Time()), hours: 1));
        return HourRange.Join(shortHours, gapHours: 3).FindAll(run => run.Length >= 3);
    }

    /// <summary>
    /// The mean absolute errors of daily forecasts under perfect weather, at a gauge that corrects nothing.
    /// </summary>
    private static async Task<double[]> Errors(string meter, string site = "", string levels = "")
    {
        using var folder = new TempFolder();
        folder.Write("level.csv", levels);
        var config = Configure(folder, meter, site, $"{{ id: truth, path: '{SitterRecord.FlowPath}' }}");
        await Service.Run(config, Years.End, perfect: false);
        await using var services = Cli.BuildOfflineServices(Settings.Load(config));
        var basin = services.GetRequiredService<BasinCatalog>().Find("sitter")!;
        var period = Years with { Start = Years.Start + 30 * 24 };
        var results = services
            .GetRequiredService<Store>()
            .Read("sitter", session =>
                new Hindcast(session, basin, period, set: null, leftOut: ["truth"]).Run(
                    24,
                    _ => { },
                    CancellationToken.None
                )
            );
        var truth = results.Single(result => result.LeftOut).Verification;
        return [.. Enumerable.Range(1, 3).Select(day => truth.Find(Methods.Own, 24 * day)!.MaeM3s)];
    }
}
