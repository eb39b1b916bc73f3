using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Tests.Support;

/// <summary>
/// A mirror of the Copernicus DEM with one synthetic valley. Its river flows west through the intake, which is 300 m
/// high. Ridges lie 3 km to each side and 20 km upstream, so 120 km² drain to the intake. The sea is 30 km west.
/// </summary>
internal sealed partial class DemServer(double lat, double lon)
{
    public const double AreaKm2 = 120;

    private const int Rows = 600;

    private readonly ConcurrentDictionary<string, byte[]> _tiles = new();

    public GeoPoint Intake { get; } = new(lat, lon);

    public Func<string, bool> Has { get; init; } = name => name.Contains("COG_10");

    public string? TileList { get; init; }

    /// <summary>Land farther upstream than this has no data.</summary>
    public double DataEndKm { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the river runs through a pit, 80 m deep and 1 km wide, 10 km above the intake.</summary>
    public bool HasHollow { get; init; }

    public byte[]? Answer(Asked asked)
    {
        if (asked.Path == "/tileList.txt")
        {
            return TileList is null ? null : FakeProvider.Text(TileList);
        }
        var match = TilePath().Match(asked.Path);
        return match.Success && Has(match.Groups[1].Value) ? _tiles.GetOrAdd(asked.Path, _ => Tile(match)) : null;
    }

    private byte[] Tile(Match name)
    {
        var south = int.Parse(name.Groups[3].Value) * (name.Groups[2].Value == "S" ? -1 : 1);
        var west = int.Parse(name.Groups[5].Value) * (name.Groups[4].Value == "W" ? -1 : 1);
        var columns = south is >= 50 or < -50 ? Rows * 2 / 3 : Rows;
        var dx = 1.0 / columns;
        var dy = 1.0 / Rows;
        var layout = new RasterLayout(columns, Rows, west - dx / 2, dx, south + 1 + dy / 2, -dy, Crs.Wgs84);
        var heightsM = new float[columns * Rows];
        for (var cell = 0; cell < heightsM.Length; cell++)
        {
            var centre = layout.CellCentre(cell % columns, cell / columns);
            heightsM[cell] = HeightM(new GeoPoint(centre.Y, centre.X).OffsetFrom(Intake));
        }
        using var folder = new TempFolder();
        Raster.Write<float>(folder["tile.tif"], layout, heightsM, columns, noData: -32767);
        return File.ReadAllBytes(folder["tile.tif"]);
    }

    private float HeightM(LocalPoint km)
    {
        var alongM = 10 * (20 - Math.Abs(km.East - 20));
        var acrossM = 100 * (3 - Math.Abs(Math.Abs(km.North) - 3));
        var pitM = HasHollow && double.Hypot(km.East - 10, km.North) < 0.5 ? 80 : 0;
        return km.East > DataEndKm ? float.NaN : (float)Math.Max(300 + alongM + acrossM - pitM, 0);
    }

    [GeneratedRegex(@"^/(Copernicus_DSM_COG_[13]0_([NS])(\d\d)_00_([EW])(\d\d\d)_00_DEM)/\1\.tif$")]
    private static partial Regex TilePath();
}
