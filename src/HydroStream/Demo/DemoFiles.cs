using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Demo;

/// <summary>Writes the demo as the files that a user would have: a DEM, NetCDF weather, gauge tables and a configuration.</summary>
internal sealed class DemoFiles
{
    private const string Marker = "# A synthetic valley";
    private const int Columns = 6,
        Rows = 5,
        HoursBetweenRuns = 6,
        RunHours = 252,
        Members = 8;

    private static readonly string[] GaugeIds = ["valley-mouth", "upper-bridge"];

    private readonly string _folder;
    private readonly Hour _start;
    private readonly SyntheticWeather _weather;
    private readonly double[] _latitudes,
        _longitudes,
        _cellElevationsM;
    private readonly double _meanElevationM;
    private readonly List<SyntheticGauge> _gauges;

    public DemoFiles(string folder, Hour now, bool fast)
    {
        (_folder, _start) = (folder, now - 2 * 8760);
        Clear();
        var valley = new Valley();
        var (dem, grid) = (valley.Dem, valley.Dem.Grid);
        dem.Write(Path.Combine(folder, "dem.tif"), dem.Values, -9999);

        var corners = dem.Layout.Crs?.ToLatLon([
            dem.Layout.ToMapPoint(0, 0),
            dem.Layout.ToMapPoint(grid.Width, grid.Height),
        ])
            ?? [];
        _latitudes =
        [
            .. Enumerable.Range(0, Rows).Select(row => double.Lerp(corners[0].Lat, corners[1].Lat, (row + 0.5) / Rows)),
        ];
        _longitudes =
        [
            .. Enumerable
                .Range(0, Columns)
                .Select(column => double.Lerp(corners[0].Lon, corners[1].Lon, (column + 0.5) / Columns)),
        ];
        _cellElevationsM =
        [
            .. Enumerable
                .Range(0, grid.Length)
                .Where(cell => !float.IsNaN(dem.Values[cell]))
                .GroupBy(cell =>
                    grid.Row(cell) * Rows / grid.Height * Columns + grid.Column(cell) * Columns / grid.Width
                )
                .OrderBy(block => block.Key)
                .Select(block => block.Average(cell => (double)dem.Values[cell])),
        ];
        _meanElevationM = _cellElevationsM.Average();
        _weather = new(_start, now, _meanElevationM);

        var cells = new List<int>();
        foreach (var share in new[] { 1, 0.3, 0.85, 0.4, 0.16, 0.07, 0.11 })
        {
            cells.Add(valley.RiverCell(share * valley.Drainage.AreaKm2[valley.MouthCell], cells));
        }
        _gauges =
        [
            .. GaugeIds.Select(
                (id, i) =>
                    new SyntheticGauge(
                        Path.Combine(folder, "gauges", $"{id}.csv"),
                        TreeAbove(valley, cells[i]),
                        new(corners[0], 0),
                        _meanElevationM
                    )
            ),
        ];

        var sawmill = new Plant(
            32,
            [new(TurbineType.Crossflow, Math.Round(valley.Drainage.AreaKm2[cells[4]] * 0.04, 2))]
        )
        {
            ResidualShare = 0.15,
        };
        _gauges.Add(
            new(
                Path.Combine(folder, "gauges", "sawmill.csv"),
                TreeAbove(valley, cells[4]),
                new(corners[0], 0),
                _meanElevationM,
                new(sawmill, _ => 1)
            )
        );
        for (var month = MonthOf(_start); month.Start < now; month = MonthOf(month.End))
        {
            WriteObserved(month, now);
        }
        _gauges.ForEach(gauge => gauge.Record(_weather, new(_start, now)));
        WriteRun(now - now.PlaceIn(HoursBetweenRuns));
        File.WriteAllText(
            ConfigPath,
            Configuration(valley, cells, now).Replace("every: 2s", fast ? "every: 2s" : "every: 1min")
        );
    }

    public string ConfigPath => Path.Combine(_folder, "hydrostream.yaml");

    /// <summary>Adds the hour that has just ended, and a new forecast run when one is due.</summary>
    public void Advance(Hour now)
    {
        WriteObserved(MonthOf(now - 1), now);
        _gauges.ForEach(gauge => gauge.Record(_weather, HourRange.From(now - 1, 1)));
        if (now.PlaceIn(HoursBetweenRuns) == 0)
        {
            WriteRun(now);
            File.Delete(RunPath(now - 4 * HoursBetweenRuns));
        }
    }

    private static HourRange MonthOf(Hour hour)
    {
        var first = new DateTimeOffset(hour.Start.Year, hour.Start.Month, 1, 0, 0, 0, TimeSpan.Zero);
        return HourRange.Covering(first, first.AddMonths(1));
    }

    private static ReachTree TreeAbove(Valley valley, int cell) =>
        ReachTree.Single(
            valley.Drainage.AreaKm2[cell],
            [.. valley.Drainage.Catchment([cell]).Select(c => (double)valley.Dem.Values[c]).Order()]
        );

    private void Clear()
    {
        if (
            Directory.EnumerateFileSystemEntries(_folder).Any()
            && !(File.Exists(ConfigPath) && File.ReadAllText(ConfigPath).StartsWith(Marker, StringComparison.Ordinal))
        )
        {
            throw new InputException($"{_folder} holds other files. Give --out an empty folder.");
        }
        // Until the new configuration is written, nothing should read the files.
        File.WriteAllText(ConfigPath, Marker);
        foreach (
            var path in "observed forecast gauges demo-store".Split(' ').Select(name => Path.Combine(_folder, name))
        )
        {
            Directory.CreateDirectory(path).Delete(recursive: true);
            Directory.CreateDirectory(path);
        }
    }

    private string RunPath(Hour run) => Path.Combine(_folder, "forecast", $"run-{run.Start:yyyyMMddHH}.nc");

    private void WriteObserved(HourRange month, Hour now) =>
        WriteGrids(
            Path.Combine(_folder, "observed", $"{month.Start.Start:yyyy-MM}.nc"),
            month.Intersect(new(_start, now)),
            [hour => _weather[hour]]
        );

    private void WriteRun(Hour run) =>
        WriteGrids(
            RunPath(run),
            HourRange.From(run, RunHours),
            [.. Enumerable.Range(0, Members).Select(member => _weather.Foreseen(run, member))]
        );

    private void WriteGrids(string path, HourRange hours, List<Func<Hour, WeatherHour>> members)
    {
        var steps = members
            .SelectMany(member => Enumerable.Range(0, hours.Length).Select(i => member(hours.Start + i)))
            .ToList();
        double[] Grid(Func<WeatherHour, int, double> value) =>
            [
                .. steps.SelectMany(step =>
                    Enumerable.Range(0, Columns * Rows).Select(cell => Math.Round(value(step, cell), 2))
                ),
            ];
        string[] dimensions = ["member", "time", "lat", "lon"];

        // Written under another name first, as a careful producer would.
        NetCdf.Write(
            $"{path}.tmp",
            new("member", "1", ["member"], [.. Enumerable.Range(0, members.Count).Select(member => (double)member)]),
            new(
                "time",
                "hours since 1970-01-01",
                ["time"],
                [.. Enumerable.Range(hours.Start.Index, hours.Length).Select(index => (double)index)]
            ),
            new("lat", "degrees_north", ["lat"], _latitudes),
            new("lon", "degrees_east", ["lon"], _longitudes),
            new(
                "precipitation",
                "mm",
                dimensions,
                Grid(
                    (step, cell) =>
                        step.PrecipitationMm
                        * Altitude.RelativePrecipitation(_cellElevationsM[cell] - _meanElevationM)
                        * (1 + step.Lean * (2.0 * (cell % Columns) / (Columns - 1) - 1))
                )
            ),
            new(
                "temperature",
                "degC",
                dimensions,
                Grid((step, cell) => step.TemperatureC + Altitude.WarmingC(_meanElevationM, _cellElevationsM[cell]))
            )
        );
        File.Move($"{path}.tmp", path, overwrite: true);
    }

    private static string Configuration(Valley valley, List<int> cells, Hour now)
    {
        string At(int i) => $"x: {valley.Dem.CellCentre(cells[i]).X}, y: {valley.Dem.CellCentre(cells[i]).Y}";
        string Flow(int i, double litresPerKm2) => $"{valley.Drainage.AreaKm2[cells[i]] * litresPerKm2 / 1000:0.0#}";

        return $$"""
            {{Marker}}, made by `hydrostream demo`. Copy it, and point it at your own files.
            timezone: Europe/Zurich
            store: demo-store
            notice: This valley, its weather and its plants are synthetic. In the demo an hour passes every few seconds.
            basins:
              - id: valley
                terrain: { dem: dem.tif }
                weather:
                  # `every` is short for the demo's fast clock; leave it out for real files.
                  - { provider: grids, path: "observed/*.nc", interval: 1h, every: 2s }
                  - { provider: grids, role: forecast, path: "forecast/run-*.nc", time_from_name: yyyyMMddHH, interval: 1h, every: 2s }
                gauges:
                  - { id: valley-mouth, name: Valley mouth, {{At(0)}}, path: gauges/valley-mouth.csv, every: 2s }
                  - { id: upper-bridge, name: Upper bridge, {{At(1)}}, path: gauges/upper-bridge.csv, every: 2s }
                sites:
                  - { id: old-mill, name: Old mill, {{At(2)}}, head_m: 9,
                      residual_flow_m3s: {{Flow(2, 3)}}, shutdown_flow_m3s: {{Flow(2, 260)}},
                      turbines: [{ type: kaplan, design_flow_m3s: {{Flow(2, 42)}} }] }
                  - { id: gorge, name: Gorge, {{At(3)}}, head_m: 68,
                      residual_flow_m3s: [{{string.Join(
                ", ",
                Enumerable.Range(1, 12).Select(month => Flow(3, month is >= 5 and <= 9 ? 5 : 3))
            )}}],
                      turbines: [{ type: francis, design_flow_m3s: {{Flow(
                3,
                30
            )}} }, { type: francis, design_flow_m3s: {{Flow(3, 14)}} }],
                      outages: [{ from: {{now + 150}}, to: {{now + 180}}, turbines: [1] }] }
                  - { id: sawmill, name: Sawmill, {{At(4)}}, head_m: 32, residual_flow_share: 0.15,
                      turbines: [{ type: crossflow, design_flow_m3s: {{Flow(4, 40)}} }],
                      meter: { path: gauges/sawmill.csv, every: 2s } }
                  - { id: high-alp, name: High alp, {{At(5)}}, head_m: 260, residual_flow_m3s: {{Flow(5, 4)}},
                      turbines: [{ type: pelton, design_flow_m3s: {{Flow(5, 50)}}, jets: 2 }] }
                  # No turbines: a candidate, sized from its own duration curve.
                  - { id: side-brook, name: Side brook, {{At(6)}}, head_m: 120, residual_flow_m3s: {{Flow(6, 4)}} }
            alerts:
              # With no `notify`, alerts show on the page alone.
              - { id: low-water, when: { flow_below_q: 85, within: 7d, for: 12h } }
              - { id: flood, sites: [old-mill], when: { flood_shutdown: true } }

            """;
    }
}
