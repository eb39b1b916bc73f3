using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>Turns a basin's terrain settings into its reach tree, with every site and gauge on it.</summary>
internal static class CatchmentBuilder
{
    private const double ToleratedAreaError = 0.1;

    /// <summary>Changes when the catchment must be built again.</summary>
    public static string Signature(BasinSettings basin)
    {
        FilePath?[] files =
        [
            basin.Terrain.Dem,
            basin.Terrain.FlowDirections,
            basin.Terrain.Outline,
            basin.CurveNumber,
            basin.Regional,
        ];
        return DocumentJson.Signature(
            basin.Terrain,
            basin.CurveNumber,
            basin.GlacierShare,
            files.OfType<FilePath>().Select(file => FilePath.Stamp(file.Full)),
            basin.Points.Select(point => new
            {
                point.Id,
                point.X,
                point.Y,
                point.Lat,
                point.Lon,
                point.AreaKm2,
            })
        );
    }

    public static (Catchment Catchment, BasinGeometry Geometry) Build(BasinSettings basin, Action<string> progress)
    {
        var (catchment, geometry) = basin.Terrain.AreaKm2 is { } areaKm2
            ? FromArea(basin, areaKm2)
            : FromRaster(basin, Landscape.Load(basin.Terrain, progress));
        if (basin.CurveNumber is not null)
        {
            var numbers = CurveNumbers(basin.CurveNumber, geometry.ToFootprint());
            catchment = catchment with
            {
                Tree = new([
                    .. catchment.Tree.Reaches.Select((reach, unit) => reach with { CurveNumber = numbers[unit] }),
                ]),
            };
        }
        if (basin.Regional is { } path)
        {
            var curves = RegionalFile.Read(path.Full);
            catchment = catchment with
            {
                Stations =
                [
                    .. catchment.Stations.Select(station =>
                        station with
                        {
                            RegionalM3s =
                            [
                                .. Hydrology.Duration.FlowCurve.Percents.Select(curves.At(station.AreaKm2).At),
                            ],
                        }
                    ),
                ],
                Warnings =
                [
                    .. catchment.Warnings,
                    .. catchment
                        .Stations.Where(station => !curves.IsFitted(station.AreaKm2))
                        .Select(station => $"{station.Id} lies outside the areas to which {path.Written} was fitted."),
                ],
            };
        }
        return (catchment with { Tree = catchment.Tree.WithGlaciers(basin.GlacierShare) }, geometry);
    }

    /// <summary>The cells of the basin's units, as they were when its catchment was built.</summary>
    public static Delineation Delineate(BasinSettings basin, Landscape land) =>
        new(land.Drainage, [.. basin.Points.Select(point => SnapToRiver(land, point).Cell)], basin.Terrain.UnitAreaKm2);

    private static (Catchment, BasinGeometry) FromArea(BasinSettings basin, double areaKm2)
    {
        var centre = new GeoPoint(basin.Terrain.Latitude ?? 0, Math.IEEERemainder(basin.Terrain.Longitude ?? 0, 360));
        var stations = basin
            .Points.Select(point => new Station(
                point.Id,
                0,
                point is { Lat: { } lat, Lon: { } lon } ? new(lat, lon) : centre,
                point.AreaKm2 ?? areaKm2,
                null
            ))
            .ToList();
        var warnings = stations
            .Where(station => Math.Abs(station.AreaKm2 / areaKm2 - 1) > ToleratedAreaError)
            .Select(station =>
                $"{station.Id} drains {station.AreaKm2:0.#} km² and the basin {areaKm2:0.#} km², so its flow is the basin's scaled by area."
            );
        return (
            new(
                Signature(basin),
                ReachTree.Single(areaKm2, basin.Terrain.HypsometryM),
                centre,
                stations,
                [.. warnings]
            ),
            new(null, Footprint.OfDisc(centre, areaKm2).Samples, [])
        );
    }

    private static (Catchment, BasinGeometry) FromRaster(BasinSettings basin, Landscape land)
    {
        var snaps = basin.Points.Select(point => (Point: point, Snap: SnapToRiver(land, point))).ToList();
        var units = Delineate(basin, land);
        var positions = land.ToGlobe(snaps.Select(pair => pair.Snap.Cell));
        var stations = snaps
            .Select(
                (pair, i) =>
                    new Station(
                        pair.Point.Id,
                        units.UnitAt(pair.Snap.Cell),
                        positions[i],
                        units.Tree.DrainedKm2[units.UnitAt(pair.Snap.Cell)],
                        pair.Snap.MovedM
                    )
            )
            .ToList();

        var (patches, inside) = (units.Patches(), units.UnitCells.SelectMany(cells => cells).ToHashSet());
        var points = land.Crs.ToLatLon(patches.Select(patch => land.File.Layout.ToMapPoint(patch.Column, patch.Row)));
        var samples = patches
            .Select((patch, i) => new AreaSample(patch.Unit, Rounded(points[i]), patch.AreaKm2))
            .ToList();

        var warnings = snaps
            .Zip(stations)
            .SelectMany(pair => Doubts(pair.First.Point, pair.First.Snap, pair.Second.AreaKm2))
            .ToList();
        var atEdge = Enumerable.Range(0, units.Tree.Count).Where(units.TouchesEdge).ToList();
        if (
            stations.FindAll(station => atEdge.Exists(unit => units.Tree.DrainsThrough(unit, station.Reach)))
            is [_, ..] cut
        )
        {
            warnings.Add(
                $"the catchment of {string.Join(", ", cut.Take(5).Select(station => station.Id))}{(cut.Count > 5 ? " and others" : "")} touches the grid's edge "
                    + "or a hole in its data, so part of it may be missing. Use a larger terrain, or fill its holes with gdal_fillnodata."
            );
        }
        return (
            new(Signature(basin), units.Tree, Footprint.Centre(samples), stations, warnings),
            new(land.Crs.Definition, samples, Rivers(land, units, inside)) { Outlines = Outlines(land, inside) }
        );
    }

    private static Snap SnapToRiver(Landscape land, IPoint point)
    {
        var (column, row) = Landscape.Locate(land.File, point, point.Id);
        return Snapping.ToRiver(land.Drainage, column, row, point.AreaKm2)
            ?? throw point.Place.Error(
                $"{point.Id} lies outside the terrain's data or its `outline`. Check its position."
            );
    }

    private static IEnumerable<string> Doubts(IPoint point, Snap snap, double areaKm2)
    {
        if (point.AreaKm2 is { } published && Math.Abs(areaKm2 / published - 1) > ToleratedAreaError)
        {
            yield return $"{point.Id} drains {areaKm2:0.#} km² on the terrain, which is {Math.Abs(areaKm2 / published - 1) * 100:0} % "
                + $"{(areaKm2 > published ? "more" : "less")} than its published {published:0.#} km². Check its position"
                + (
                    areaKm2 > published
                        ? ", or keep a closed basin out with `sinks:` or `outline:`."
                        : " and the terrain's extent."
                );
        }
        if (snap.LargerRiverKm2 is { } largerKm2)
        {
            yield return $"{point.Id} was put on a stream of {areaKm2:0.#} km², close to one of {largerKm2:0.#} km². Give its `area_km2` to settle which.";
        }
    }

    private static List<IReadOnlyList<GeoPoint>> Outlines(Landscape land, HashSet<int> inside)
    {
        const int Vertices = 300;
        return Outline
            .Trace(land.Drainage.Grid, inside)
            .ConvertAll(
                IReadOnlyList<GeoPoint> (ring) =>
                    Array.ConvertAll(
                        land.Crs.ToLatLon(
                            ring.Chunk(ring.Count / Vertices + 1)
                                .Select(run => run[0])
                                .Append(ring[0])
                                .Select(corner => land.File.Layout.ToMapPoint(corner.Column, corner.Row))
                        ),
                        Rounded
                    )
            );
    }

    private static List<RiverLine> Rivers(Landscape land, Delineation units, HashSet<int> inside)
    {
        const int VerticesPerLink = 24;
        var links = Streams
            .Trace(land.Drainage, Math.Max(units.Tree.AreaKm2 / 200, 2 * land.Drainage.Grid.RowAreaKm2(0)))
            .Select(link => (link.AreaKm2, Cells: link.Cells.Where(inside.Contains).ToList()))
            .Where(link => link.Cells.Count > 1)
            .Select(link =>
                (
                    link.AreaKm2,
                    Cells: link.Cells.Chunk(link.Cells.Count / VerticesPerLink + 1)
                        .Select(run => run[0])
                        .Append(link.Cells[^1])
                        .ToList()
                )
            )
            .ToList();
        var points = new Queue<GeoPoint>(land.ToGlobe(links.SelectMany(link => link.Cells)));
        return links.ConvertAll(link => new RiverLine(
            link.Cells.ConvertAll(_ => Rounded(points.Dequeue())),
            link.AreaKm2
        ));
    }

    private static GeoPoint Rounded(GeoPoint point) => new(Math.Round(point.Lat, 6), Math.Round(point.Lon, 6));

    private static double[] CurveNumbers(FilePath setting, Footprint footprint)
    {
        if (double.TryParse(setting.Written, out var number))
        {
            return [.. Enumerable.Repeat(number, footprint.UnitCount)];
        }
        using var raster = new Raster(setting.Full);
        var weights = footprint.WeightsOn(setting.Full, raster.Layout);
        var means = weights.UnitMeans<float>(raster.Read(weights.Window), 1, weights.Window.Width, value =>
            value is > 0 and <= 100 ? value : double.NaN
        );
        return float.IsNaN(means[0])
            ? throw new InputException(
                $"{setting.Full}: most of the basin has no curve number between 0 and 100. Check the raster."
            )
            : Array.ConvertAll(means, mean => (double)mean);
    }
}
