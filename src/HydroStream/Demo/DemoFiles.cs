using HydroStream.Feeds.Gdal;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Terrain;

namespace HydroStream.Demo;

/// <summary>Writes the files that a user would have: a DEM, NetCDF weather, gauge tables and a configuration.</summary>
internal sealed class DemoFiles
{
    private const int Columns = 6;
    private const int Rows = 5;
    private const int HoursBetweenRuns = 6;
    private const int RunHours = 252;
    private const int KeptRuns = 4;
    private const int Members = 8;
    private const int NoData = -9999;

    /// <summary>
    /// An outlook needs the same date in two past years, so the history is a little longer than that.
    /// </summary>
    private const int HistoryHours = (2 * 365 + 3) * Hour.PerDay;

    private readonly string _folder;
    private readonly Hour _start;
    private readonly SyntheticWeather _weather;
    private readonly double[] _latitudes;
    private readonly double[] _longitudes;
    private readonly double[] _cellElevationsM;
    private readonly double _meanElevationM;
    private readonly List<SyntheticGauge> _gauges;

    /// <param name="folder">Where the files go.</param>
    /// <param name="opening">The hour at which the page is first seen. The demo's events are timed for it.</param>
    /// <param name="now">The files reach up to this hour.</param>
    /// <param name="fast">Whether the clock runs fast.</param>
    public DemoFiles(string folder, Hour opening, Hour now, bool fast)
    {
        _folder = folder;
        _start = opening - HistoryHours;
        Clear();
        var valley = new Valley();
        var dem = valley.Dem;
        dem.Write(Path.Combine(folder, "dem.tif"), dem.Values, NoData);

        var corners = dem.Layout.Crs?.ToLatLon([
            dem.Layout.ToMapPoint(0, 0),
            dem.Layout.ToMapPoint(dem.Grid.Width, dem.Grid.Height),
        ])
            ?? [];
        _latitudes = CellCentres(corners[0].Lat, corners[1].Lat, Rows);
        _longitudes = CellCentres(corners[0].Lon, corners[1].Lon, Columns);
        _cellElevationsM = WeatherCellElevationsM(dem);
        _meanElevationM = _cellElevationsM.Average();
        _weather = new SyntheticWeather(_start, opening, _meanElevationM);

        var stations = StationCells.Choose(valley);
        _gauges = CreateGauges(valley, stations, new Climate(corners[0], 0));

        for (var month = MonthOf(_start); month.Start < now; month = MonthOf(month.End))
        {
            WriteObserved(month, now);
        }
        _gauges.ForEach(gauge => gauge.Record(_weather, new HourRange(_start, now)));
        WriteRun(now - now.PlaceIn(HoursBetweenRuns));
        SyntheticPrices.Write(Path.Combine(folder, "prices.csv"), now);
        var yaml = DemoConfiguration.ToYaml(valley, stations, opening, mouthM3s: _gauges[0].LatestFlowM3s);
        File.WriteAllText(ConfigPath, fast ? yaml : yaml.Replace("every: 2s", "every: 1min"));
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
            File.Delete(RunPath(now - KeptRuns * HoursBetweenRuns));
        }
    }

    private static double[] CellCentres(double firstEdge, double lastEdge, int count) =>
        [.. Enumerable.Range(0, count).Select(index => double.Lerp(firstEdge, lastEdge, (index + 0.5) / count))];

    private static double[] WeatherCellElevationsM(TerrainFile dem)
    {
        var grid = dem.Grid;
        int WeatherCellOf(int cell) =>
            grid.Row(cell) * Rows / grid.Height * Columns + grid.Column(cell) * Columns / grid.Width;

        var blocks = Enumerable
            .Range(0, grid.Length)
            .Where(cell => !float.IsNaN(dem.Values[cell]))
            .GroupBy(WeatherCellOf)
            .OrderBy(block => block.Key);
        return [.. blocks.Select(block => block.Average(cell => (double)dem.Values[cell]))];
    }

    private static HourRange MonthOf(Hour hour)
    {
        var first = new DateTimeOffset(hour.Start.Year, hour.Start.Month, 1, 0, 0, 0, TimeSpan.Zero);
        return HourRange.Covering(first, first.AddMonths(1));
    }

    private static ReachTree TreeAbove(Valley valley, int cell) =>
        ReachTree.Single(
            valley.Drainage.AreaKm2[cell],
            [.. valley.Drainage.Catchment([cell]).Select(upstream => (double)valley.Dem.Values[upstream]).Order()]
        );

    private List<SyntheticGauge> CreateGauges(Valley valley, StationCells stations, Climate climate)
    {
        SyntheticGauge Gauge(string id, int cell, PowerCurve? metered = null) =>
            new(
                Path.Combine(_folder, "gauges", $"{id}.csv"),
                TreeAbove(valley, cell),
                climate,
                _meanElevationM,
                _start + HistoryHours,
                metered
            );

        var designFlowM3s = Math.Round(valley.Drainage.AreaKm2[stations.Sawmill] * 0.04, digits: 2);
        var sawmill = new Plant(32, [new Turbine(TurbineType.Crossflow, designFlowM3s)]) { ResidualShare = 0.15 };
        return
        [
            Gauge("valley-mouth", stations.Mouth),
            Gauge("upper-bridge", stations.Bridge),
            Gauge("sawmill", stations.Sawmill, new PowerCurve(sawmill, _ => 1)),
        ];
    }

    private bool HoldsDemo() =>
        File.Exists(ConfigPath)
        && File.ReadAllText(ConfigPath).StartsWith(DemoConfiguration.Marker, StringComparison.Ordinal);

    private void Clear()
    {
        if (Directory.EnumerateFileSystemEntries(_folder).Any() && !HoldsDemo())
        {
            throw new InputException($"{_folder} holds other files. Give --out an empty folder.");
        }

        // Until the new configuration is written, nothing should read the files.
        File.WriteAllText(ConfigPath, DemoConfiguration.Marker);
        string[] subfolders = ["observed", "forecast", "gauges", "demo-store"];
        foreach (var name in subfolders)
        {
            var path = Path.Combine(_folder, name);
            Directory.CreateDirectory(path).Delete(recursive: true);
            Directory.CreateDirectory(path);
        }
    }

    private string RunPath(Hour run) => Path.Combine(_folder, "forecast", $"run-{run.Start:yyyyMMddHH}.nc");

    private void WriteObserved(HourRange month, Hour now) =>
        WriteGrids(
            Path.Combine(_folder, "observed", $"{month.Start.Start:yyyy-MM}.nc"),
            month.Intersect(new HourRange(_start, now)),
            [hour => _weather[hour]]
        );

    private void WriteRun(Hour run) =>
        WriteGrids(
            RunPath(run),
            HourRange.From(run, RunHours),
            [.. Enumerable.Range(0, Members).Select(member => _weather.ForecastMember(run, member))]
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

        // The file is written under another name first, so that no reader sees half of it.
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
            new("precipitation", "mm", dimensions, Grid(PrecipitationMm)),
            new("temperature", "degC", dimensions, Grid(TemperatureC))
        );
        File.Move($"{path}.tmp", path, overwrite: true);
    }

    private double PrecipitationMm(WeatherHour weather, int cell)
    {
        var altitudeFactor = Altitude.RelativePrecipitation(_cellElevationsM[cell] - _meanElevationM);

        // The position runs from -1 in the west to 1 in the east.
        var position = 2.0 * (cell % Columns) / (Columns - 1) - 1;
        return weather.PrecipitationMm * altitudeFactor * (1 + weather.EastwardGradient * position);
    }

    private double TemperatureC(WeatherHour weather, int cell) =>
        weather.TemperatureC + Altitude.WarmingC(_meanElevationM, _cellElevationsM[cell]);
}
