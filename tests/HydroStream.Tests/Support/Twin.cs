using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Tests.Support;

/// <summary>A synthetic river whose truth is the model itself under known parameters, far from the defaults.</summary>
internal sealed class Twin : IDisposable
{
    public const int Days = 900;

    public Twin(string gauges = "gauges: [{ id: g, path: flow.csv }]", string site = "")
    {
        var (random, hours) = (new Random(5), HourRange.From(Start, Days * 24));
        double[] rainMm =
        [
            .. Enumerable.Range(0, Days).Select(_ => Math.Round(Math.Max(random.NextDouble() * 60 - 38, 0), 1)),
        ];
        HourlySeries Hourly(Func<int, double> ofDay) =>
            new(Start, [.. Enumerable.Range(0, hours.Length).Select(hour => (float)(ofDay(hour / 24) / 24))]);
        var flowM3s = new HourlySeries(hours);
        new RunoffModel(
            ReachTree.Single(50, []),
            [
                new()
                {
                    SoilCapacityMm = 90,
                    RoutingCapacityMm = 45,
                    TimeBaseHours = 14,
                    ExchangeMmPerHour = -0.4,
                },
            ],
            new(default, 0)
        ).Run(new(Hourly(day => rainMm[day]), new(hours), Hourly(_ => 1.5)), hours, [0], [flowM3s]);
        DailyM3s =
        [
            .. Enumerable
                .Range(0, Days)
                .Select(day =>
                    flowM3s.Mean(HourRange.From(Start + 24 * day, 24)) * (0.97 + 0.06 * random.NextDouble())
                ),
        ];

        Write("weather.csv", "precipitation_mm,pet_mm", day => $"{rainMm[day]},1.5");
        Write("flow.csv", "flow_m3s", day => $"{DailyM3s[day]:0.0000}");
        Config = Folder.Write(
            "c.yaml",
            $$"""
            basins:
              - id: b
                terrain: { area_km2: 50, latitude: 47, longitude: 9 }
                weather: [{ provider: table, path: weather.csv }]
                {{gauges}}
                sites:
                  - { id: s, head_m: 40, turbines: [{ design_flow_m3s: 2, efficiency: [[0.1, 0.8], [1, 0.8]] }],
                      head_loss_m: 0, generator_efficiency: 1{{site}} }
            """
        );
    }

    public static Hour Start { get; } = Service.At("2020-01-01T00:00Z");

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public double[] DailyM3s { get; }

    public static Hour Day(int day) => Start + 24 * day;

    public static double PowerKw(double flowM3s) => flowM3s < 0.2 ? 0 : 9.81 * 40 * 0.8 * Math.Min(flowM3s, 2);

    public void Write(string name, string heading, Func<int, string> cells) =>
        Folder.Write(
            name,
            $"date,{heading}\n"
                + string.Concat(Enumerable.Range(0, Days).Select(day => $"{Day(day).Start:yyyy-MM-dd},{cells(day)}\n"))
        );

    public async Task<List<CsvRow>> Calibrate() => (await App.Run("calibrate", Config, "--to", $"{Day(550)}")).Rows;

    public async Task<List<CsvRow>> Hindcast(params string[] more)
    {
        (await App.Run(["hindcast", Config, "--from", $"{Day(550)}", "--out", Folder["out"], .. more])).Succeeded();
        return Csv.Load(Folder["out/skill.csv"]);
    }

    public void Dispose() => Folder.Dispose();
}

internal static class SkillRows
{
    public static CsvRow Of(this List<CsvRow> rows, string method, int leadHours, string? gauge = null) =>
        rows.Single(row =>
            row.Text("method") == method
            && row["lead_hours"] == leadHours
            && (gauge is null || row.Text("gauge") == gauge)
        );
}
