using System.Collections.Concurrent;
using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>A point that stands for part of a unit's area.</summary>
internal readonly record struct Sample(int Unit, GeoPoint Point, double AreaKm2);

/// <summary>A weather grid that does not cover the basin: a fault of the source, not of one file.</summary>
internal sealed class GridMissesBasinException(string message) : InputException(message);

/// <summary>Where a basin's units lie. It works out their weights once for each geometry of grid that it meets.</summary>
/// <param name="samples">Points all over the basin.</param>
/// <param name="crs">The terrain's coordinate system, assumed for a grid that has none.</param>
internal sealed class Footprint(IReadOnlyList<Sample> samples, Crs? crs)
{
    private const double LeastCoveredShare = 0.95;

    private readonly ConcurrentDictionary<object, AreaWeights> _weights = new();

    public IReadOnlyList<Sample> Samples => samples;

    public Crs? Crs => crs;

    /// <summary>Each unit's mean elevation, if the terrain has any.</summary>
    public IReadOnlyList<double>? UnitHeightsM { get; init; }

    public int Units { get; } = samples.Max(sample => sample.Unit) + 1;

    public static Footprint At(GeoPoint point) => new([new(0, point, 1)], null);

    /// <summary>A basin of unknown shape, taken as a disc.</summary>
    public static Footprint Around(GeoPoint centre, double areaKm2)
    {
        const int Points = 200;
        var goldenAngle = Math.PI * (3 - Math.Sqrt(5));
        return new(
            [
                .. from i in Enumerable.Range(0, Points)
                let radiusKm = Math.Sqrt(areaKm2 / Math.PI * (i + 0.5) / Points)
                select new Sample(
                    0,
                    centre.Moved(radiusKm * Math.Cos(i * goldenAngle), radiusKm * Math.Sin(i * goldenAngle)),
                    areaKm2 / Points
                ),
            ],
            null
        );
    }

    public GeoPoint[] UnitCentres() =>
        [.. samples.GroupBy(sample => sample.Unit).OrderBy(unit => unit.Key).Select(Centre)];

    public static GeoPoint Centre(IEnumerable<Sample> samples) =>
        new(samples.Average(sample => sample.Point.Lat), samples.Average(sample => sample.Point.Lon));

    /// <param name="source">The file, for messages.</param>
    /// <param name="geometry">Equal for grids whose cells lie alike.</param>
    /// <param name="locate">The column and row of the cell over each point; null off the grid.</param>
    public AreaWeights On(string source, object geometry, Func<GeoPoint[], (int Column, int Row)?[]> locate) =>
        _weights.GetOrAdd(geometry, _ =>
        {
            var cells = locate([.. samples.Select(sample => sample.Point)]);
            var covered =
                samples.Where((_, i) => cells[i] is not null).Sum(sample => sample.AreaKm2)
                / samples.Sum(sample => sample.AreaKm2);
            return covered >= LeastCoveredShare
                ? new(samples, cells, Units)
                : throw new GridMissesBasinException(
                    $"{source}: the grid covers {covered * 100:0} % of the basin around {Centre(samples)}. "
                        + "Use grids that cover it, or check the basin's position and the grid's coordinate system."
                );
        });

    public AreaWeights On(string source, RasterLayout layout) => On(source, layout, points =>
        {
            var system = layout.Crs
                ?? (Math.Abs(layout.X0) <= 360 && Math.Abs(layout.Y0) <= 91 ? Crs.Wgs84 : crs)
                ?? throw new InputException(
                    $"{source}: the grid has no coordinate system. Give it one with gdal_edit."
                );
            var inDegrees = system == Crs.Wgs84 || system.MetresPerUnit() is null;
            return Array.ConvertAll(system.FromGlobe(points), point =>
            {
                var (column, row) = layout.Position(inDegrees ? EastOf(layout.X0, point.X) : point.X, point.Y);
                return layout.Contains(column, row) ? ((int)column, (int)row) : ((int, int)?)null;
            });
        });

    /// <summary>The same longitude, counted within one turn east of <paramref name="west"/>.</summary>
    public static double EastOf(double west, double longitude) => west + ((longitude - west) % 360 + 360) % 360;
}
