namespace HydroStream.Tests.Support;

/// <summary>
/// A synthetic river whose flow is whatever a test says: on 3.6 km² under the accumulation model,
/// 1 mm an hour is 1 m³/s. Its plant makes 100 kW for each m³/s from 0.2 to 2.
/// </summary>
internal sealed class Tap : IDisposable
{
    public const string Name = "<img src=x onerror=alert(1)>\"Mühle\", 'A'; & B";

    public Tap(Hour start, int hours, Func<int, double> flowM3s, string extra = "")
    {
        Start = start;
        Pour(hours, flowM3s);
        Config = Folder.Write(
            "c.yaml",
            $$"""
            timezone: Europe/Zurich
            basins:
              - id: b
                terrain: { area_km2: 3.6, latitude: 47, longitude: 9 }
                model: accumulation
                weather: [{ provider: table, path: rain.csv, role: forecast, stale_after: 9999d }]
                sites:
                  - { id: mill, name: '={{Name.Replace("'", "''")}}', head_m: {{100
                / 9.81
                / 0.8:R}}, head_loss_m: 0, generator_efficiency: 1, shutdown_flow_m3s: 5,
                      turbines: [{ design_flow_m3s: 2, efficiency: [[0.1, 0.8], [1, 0.8]] }] }
            {{extra}}

            """
        );
    }

    public Hour Start { get; }

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public static Hour Now => Hour.Containing(DateTimeOffset.UtcNow);

    public void Pour(int hours, Func<int, double> flowM3s) =>
        Folder.Write(
            "rain.csv",
            "time,precipitation_mm\n"
                + string.Concat(Enumerable.Range(0, hours).Select(i => $"{Start + i},{flowM3s(i):0.0000}\n"))
        );

    public async Task RunAt(params IEnumerable<int> hours)
    {
        foreach (var hour in hours)
        {
            await Service.Run(Config, Start + hour, perfect: false);
        }
    }

    public Task<List<CsvRow>> Report(string name, string query = "") => Service.Report(Config, name, query);

    public void Dispose() => Folder.Dispose();
}
