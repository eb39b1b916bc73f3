namespace HydroStream.Tests.Support;

/// <summary>
/// A synthetic basin of 36 km² whose rain runs off within its hour, so that each millimetre an hour is exactly 10 m³/s.
/// With the usual rain its river carries 1 m³/s.
/// </summary>
internal sealed class Mill : IDisposable
{
    public const int Days = 20;

    public Mill(
        string site = "",
        string top = "",
        string basin = "",
        string moreSites = "",
        string model = "accumulation"
    )
    {
        WriteHours("rain.csv", "precipitation_mm", Days * 24, _ => 0.1);
        Config = Folder.Write(
            "c.yaml",
            $$"""
            forecast_hours: 96
            {{top}}
            basins:
              - id: b
                model: {{model}}
                terrain: { area_km2: 36, latitude: 47, longitude: 9 }
                weather: [{ provider: table, path: rain.csv }]
                {{basin}}
                sites: [{ id: mill, {{Plants.LinearYaml}}, {{site}} }, {{moreSites}}]
            """
        );
    }

    /// <summary>A Monday.</summary>
    public static Hour Start { get; } = Service.At("2024-05-06T00:00Z");

    /// <summary>Noon of the eleventh day, Thursday 16 May.</summary>
    public static Hour Noon { get; } = Start + 252;

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public void WriteHours(string name, string column, int count, Func<int, double> valueAt) =>
        Folder.Write(
            name,
            $"time,{column}\n" + string.Concat(Enumerable.Range(0, count).Select(i => $"{Start + i},{valueAt(i)}\n"))
        );

    public Task Run(Hour? until = null) => Service.Run(Config, until ?? Noon);

    public Task<List<CsvRow>> Report(string name, string query = "site=mill") => Service.Report(Config, name, query);

    public void Dispose() => Folder.Dispose();
}
