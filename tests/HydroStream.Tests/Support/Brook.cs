using HydroStream.Feeds.Gdal;

namespace HydroStream.Tests.Support;

/// <summary>
/// A small synthetic basin on disk: a V-shaped valley of 3.1 × 4 km, daily grids, a daily gauge and two sites.
/// </summary>
internal sealed class Brook : IDisposable
{
    /// <summary>It takes one line of the configuration, whose line numbers the tests of messages expect.</summary>
    private const string Mill =
        "{ id: mill, x: 501550, y: 5201050, head_m: 40, residual_flow_m3s: 0.02, "
        + "turbines: [{ type: crossflow, design_flow_m3s: 0.4 }] }";

    public const int Days = 75;

    private static readonly Crs Utm = new("EPSG:32632");

    public Brook(string extra = "")
    {
        float[] dem =
        [
            .. from row in Enumerable.Range(0, 40)
            from column in Enumerable.Range(0, 31)
            select 500f + 12 * (39 - row) + 25 * Math.Abs(column - 15),
        ];
        Raster.Write<float>(Folder["dem.tif"], new(31, 40, 500_000, 100, 5_204_000, -100, Utm), dem, 31, -9999);
        Config = Folder.Write(
            "plant.yaml",
            $$"""
            timezone: Europe/Zurich
            duration_window_days: 20
            basins:
              - id: brook
                terrain: { dem: dem.tif }
                weather:
                  - { provider: grids, variable: precipitation, path: "rain/*.tif", time_from_name: yyyyMMdd }
                  - { provider: table, path: air.csv }
                gauges:
                  - { id: weir, x: 501550, y: 5200050, path: weir.csv, timezone: Europe/Zurich }
                sites:
                  - {{Mill}}
                  - { id: upper, x: 501550, y: 5202550, head_m: 80 }
                {{extra}}
            """
        );
        Folder.Write(
            "air.csv",
            "date,temperature_c\n"
                + string.Concat(
                    Enumerable
                        .Range(0, Days)
                        .Select(day => $"{Day(day):yyyy-MM-dd},{4 + 6 * Math.Sin(day / 4.0):0.0}\n")
                )
        );
        WriteGauge(Days);
    }

    public static Hour Start { get; } = Service.At("2024-01-10T00:00Z");

    public TempFolder Folder { get; } = new();

    public string Config { get; }

    public static DateTimeOffset Day(int day) => Start.Start.AddDays(day);

    public static double RainMm(int day) => day % 5 < 2 ? 6 + day % 7 * 3 : 0;

    public Brook WithAllRain()
    {
        Enumerable.Range(0, Days).ToList().ForEach(day => WriteRain(day));
        return this;
    }

    /// <summary>Four cells of 2 km; the northern two get twice the rain of the southern.</summary>
    public string WriteRain(int day, double factor = 1, string suffix = "", double west = 500_000)
    {
        var (path, mm) = (
            Folder[$"rain/rain_{Day(day):yyyyMMdd}{suffix}.tif"],
            (float)(RainMm(day) * factor + factor - 1)
        );
        Raster.Write<float>(path, new(2, 2, west, 2000, 5_204_000, -2000, Utm), [2 * mm, 2 * mm, mm, mm], 2, -99);
        return path;
    }

    public void WriteGauge(int days, Func<int, double>? flowM3s = null) =>
        Folder.Write(
            "weir.csv",
            "date,flow_m3s\n"
                + string.Concat(
                    Enumerable
                        .Range(0, days)
                        .Where(day => day % 17 != 3)
                        .Select(day =>
                            $"{Day(day):yyyy-MM-dd},{flowM3s?.Invoke(day) ?? 0.3 + 0.02 * (day % 9):0.000}\n"
                        )
                )
        );

    public void Edit(string from, string to)
    {
        Assert.Contains(from, File.ReadAllText(Config));
        File.WriteAllText(Config, File.ReadAllText(Config).Replace(from, to));
    }

    public void Dispose() => Folder.Dispose();
}
