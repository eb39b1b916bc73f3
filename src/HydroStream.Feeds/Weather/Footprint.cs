using System.Collections.Concurrent;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>Where a basin's units lie. It works out their weights on a weather grid once, and keeps them.</summary>
/// <param name="samples">Points all over the basin.</param>
/// <param name="crs">The terrain's coordinate system, which is assumed for a grid that has none.</param>
internal sealed class Footprint(IReadOnlyList<AreaSample> samples, Crs? crs)
{
    private const double MinCoveredShare = 0.95;
    private const int DiscSampleCount = 200;
    private const double FullTurnDeg = 360;

    /// <summary>A global grid's outer corner may lie a little beyond the pole.</summary>
    private const double MaxCornerLatitudeDeg = 91;

    private readonly ConcurrentDictionary<object, AreaWeights> _weightsByGrid = new();

    public IReadOnlyList<AreaSample> Samples => samples;

    public Crs? Crs => crs;

    /// <summary>Each unit's mean elevation, if the terrain has any.</summary>
    public IReadOnlyList<double>? UnitHeightsM { get; init; }

    public int UnitCount { get; } = samples.Max(sample => sample.Unit) + 1;

    public static Footprint OfPoint(GeoPoint point) => new([new AreaSample(Unit: 0, point, AreaKm2: 1)], crs: null);

    /// <summary>Takes a basin of unknown shape as a disc, sampled evenly along a sunflower spiral.</summary>
    public static Footprint OfDisc(GeoPoint centre, double areaKm2)
    {
        var goldenAngle = Math.PI * (3 - Math.Sqrt(5));
        var samples = new AreaSample[DiscSampleCount];
        for (var i = 0; i < samples.Length; i++)
        {
            var radiusKm = Math.Sqrt(areaKm2 / Math.PI * (i + 0.5) / DiscSampleCount);
            var angle = i * goldenAngle;
            var point = centre.Moved(radiusKm * Math.Cos(angle), radiusKm * Math.Sin(angle));
            samples[i] = new AreaSample(Unit: 0, point, areaKm2 / DiscSampleCount);
        }
        return new Footprint(samples, crs: null);
    }

    public static GeoPoint Centre(IEnumerable<AreaSample> samples) =>
        new(samples.Average(sample => sample.Point.Lat), samples.Average(sample => sample.Point.Lon));

    /// <summary>Gives the same longitude, counted within one turn east of <paramref name="westDeg"/>.</summary>
    public static double WrapEastOf(double westDeg, double longitudeDeg) =>
        westDeg + ((longitudeDeg - westDeg) % FullTurnDeg + FullTurnDeg) % FullTurnDeg;

    public GeoPoint[] UnitCentres() =>
        [.. samples.GroupBy(sample => sample.Unit).OrderBy(unit => unit.Key).Select(Centre)];

    /// <summary>Gives the units' weights on a grid of any kind.</summary>
    /// <param name="source">The file, for messages.</param>
    /// <param name="gridKey">A value that is equal for grids whose cells lie in the same places.</param>
    /// <param name="locate">Finds the cell over each point, or null for a point off the grid.</param>
    public AreaWeights WeightsOn(string source, object gridKey, Func<GeoPoint[], CellIndex?[]> locate) =>
        _weightsByGrid.GetOrAdd(gridKey, _ => ComputeWeights(source, locate));

    public bool HasWeightsOn(object gridKey) => _weightsByGrid.ContainsKey(gridKey);

    /// <summary>Gives the units' weights on a raster.</summary>
    public AreaWeights WeightsOn(string source, RasterLayout layout) =>
        WeightsOn(source, gridKey: layout, points => LocateOnRaster(source, layout, points));

    private AreaWeights ComputeWeights(string source, Func<GeoPoint[], CellIndex?[]> locate)
    {
        var cells = locate([.. samples.Select(sample => sample.Point)]);
        var coveredKm2 = samples.Where((_, i) => cells[i] is not null).Sum(sample => sample.AreaKm2);
        var coveredShare = coveredKm2 / samples.Sum(sample => sample.AreaKm2);
        if (coveredShare >= MinCoveredShare)
        {
            return new AreaWeights(samples, cells, UnitCount);
        }
        throw new GridMissesBasinException(
            $"{source}: the grid covers {coveredShare * 100:0} % of the basin around {Centre(samples)}. "
                + "Use grids that cover it, or check the basin's position and the grid's coordinate system."
        );
    }

    private CellIndex?[] LocateOnRaster(string source, RasterLayout layout, GeoPoint[] points)
    {
        var looksLikeDegrees = Math.Abs(layout.X0) <= FullTurnDeg && Math.Abs(layout.Y0) <= MaxCornerLatitudeDeg;
        var assumedCrs = looksLikeDegrees ? Crs.Wgs84 : crs;
        var gridCrs = layout.Crs
            ?? assumedCrs
            ?? throw new InputException($"{source}: the grid has no coordinate system. Give it one with gdal_edit.");
        var isInDegrees = gridCrs == Crs.Wgs84 || gridCrs.MetresPerUnit() is null;
        return Array.ConvertAll(gridCrs.FromLatLon(points), Locate);

        CellIndex? Locate(MapPoint point)
        {
            var x = isInDegrees ? WrapEastOf(layout.X0, point.X) : point.X;
            var (column, row) = layout.ToRasterPosition(x, point.Y);
            return layout.Contains(column, row) ? new CellIndex((int)column, (int)row) : null;
        }
    }
}
