using HydroStream.Configuration;
using HydroStream.Feeds.Dem;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Duration;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>Turns a basin's terrain settings into its reach tree, with every site and gauge on it.</summary>
internal static class CatchmentBuilder
{
    private const double ToleratedAreaError = 0.1;
    private const int MaxStationsNamed = 5;

    /// <summary>Changes when the catchment must be built again.</summary>
    public static string Signature(BasinSettings basin)
    {
        FilePath?[] files = [basin.Terrain.FlowDirections, basin.Terrain.Outline, basin.CurveNumber, basin.Regional];
        var tiles = basin.Terrain.Dem.SelectMany(pattern => DownloadedTiles.Matching(pattern.Full));
        return DocumentJson.Signature(
            basin.Terrain,
            basin.CurveNumber,
            basin.GlacierShare,
            tiles.Concat(files.OfType<FilePath>().Select(file => file.Full)).Select(FilePath.Fingerprint),
            basin.Outlets.Select(point => new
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

    public static BuiltCatchment Build(BasinSettings basin, Action<string> progress)
    {
        var (catchment, geometry) = basin.Terrain.AreaKm2 is { } areaKm2
            ? FromArea(basin, areaKm2)
            : FromRaster(basin, RoutedTerrain.OfBasin(basin, progress));
        if (basin.CurveNumber is not null)
        {
            var numbers = ReadCurveNumbers(basin.CurveNumber, geometry.ToFootprint());
            var reaches = catchment.Tree.Reaches.Select((reach, unit) => reach with { CurveNumber = numbers[unit] });
            catchment = catchment with { Tree = new ReachTree([.. reaches]) };
        }
        if (basin.Regional is not null)
        {
            catchment = WithRegionalCurves(catchment, basin.Regional);
        }
        catchment = catchment with { Tree = catchment.Tree.WithGlaciers(basin.GlacierShare) };
        return new BuiltCatchment(catchment, geometry);
    }

    /// <summary>The cells of the basin's units, as they were when its catchment was built.</summary>
    public static Delineation Delineate(BasinSettings basin, RoutedTerrain terrain)
    {
        var outlets = basin.Outlets.Select(point => terrain.SnapToRiver(point).Cell);
        return new Delineation(terrain.Drainage, [.. outlets], basin.Terrain.UnitAreaKm2);
    }

    private static Catchment WithRegionalCurves(Catchment catchment, FilePath path)
    {
        var curves = RegionalFile.Read(path.Full);
        Station WithCurve(Station station)
        {
            var curve = curves.At(station.AreaKm2);
            return station with { RegionalM3s = [.. FlowCurve.Percents.Select(curve.At)] };
        }

        var warnings = catchment
            .Stations.Where(station => !curves.IsFitted(station.AreaKm2))
            .Select(station => $"{station.Id} lies outside the areas to which {path.Written} was fitted.");
        return catchment with
        {
            Stations = [.. catchment.Stations.Select(WithCurve)],
            Warnings = [.. catchment.Warnings, .. warnings],
        };
    }

    private static BuiltCatchment FromArea(BasinSettings basin, double areaKm2)
    {
        var centre = new GeoPoint(basin.Terrain.Latitude ?? 0, Math.IEEERemainder(basin.Terrain.Longitude ?? 0, 360));
        var stations = new List<Station>();
        var warnings = new List<string>();
        foreach (var point in basin.Outlets)
        {
            var position = point is { Lat: { } lat, Lon: { } lon } ? new GeoPoint(lat, lon) : centre;
            var stationKm2 = point.AreaKm2 ?? areaKm2;
            stations.Add(new Station(point.Id, Reach: 0, position, stationKm2, null));
            if (point is not Junction && RelativeError(stationKm2, areaKm2) > ToleratedAreaError)
            {
                warnings.Add(
                    $"{point.Id} drains {stationKm2:0.#} km² and the basin {areaKm2:0.#} km², "
                        + "so its flow is the basin's scaled by area."
                );
            }
        }
        var tree = ReachTree.Single(areaKm2, basin.Terrain.HypsometryM);
        var catchment = new Catchment(Signature(basin), tree, centre, stations, warnings);
        return new BuiltCatchment(catchment, new BasinGeometry(null, Footprint.OfDisc(centre, areaKm2).Samples, []));
    }

    private static BuiltCatchment FromRaster(BasinSettings basin, RoutedTerrain terrain)
    {
        var snaps = basin.Outlets.Select(point => terrain.SnapToRiver(point)).ToList();
        var units = Delineate(basin, terrain);
        var positions = terrain.CellCentresToLatLon(snaps.Select(snap => snap.Cell));
        var stations = new List<Station>();
        List<string> warnings = terrain.File.Warning is { } ofHeights ? [ofHeights] : [];
        foreach (var (i, point) in basin.Outlets.Index())
        {
            var reach = units.UnitAt(snaps[i].Cell);
            var areaKm2 = units.Tree.DrainedKm2[reach];
            stations.Add(new Station(point.Id, reach, positions[i], areaKm2, snaps[i].MovedM));
            warnings.AddRange(PositionWarnings(point, snaps[i], areaKm2));
        }
        if (EdgeWarning(units, stations) is { } edgeWarning)
        {
            warnings.Add(edgeWarning);
        }

        var samples = SampleArea(terrain, units);
        var catchment = new Catchment(Signature(basin), units.Tree, Footprint.Centre(samples), stations, warnings);
        var basinCells = units.UnitCells.SelectMany(cells => cells).ToHashSet();
        var rivers = MapLines.Rivers(terrain, units.Tree.AreaKm2, basinCells);
        var geometry = new BasinGeometry(terrain.Crs.Definition, samples, rivers)
        {
            Outlines = MapLines.Outlines(terrain, basinCells),
        };
        return new BuiltCatchment(catchment, geometry);
    }

    private static List<AreaSample> SampleArea(RoutedTerrain terrain, Delineation units)
    {
        var patches = units.Patches();
        var mapPoints = patches.Select(patch => terrain.File.Layout.ToMapPoint(patch.Column, patch.Row));
        var positions = terrain.Crs.ToLatLon(mapPoints);
        return
        [
            .. patches.Select((patch, i) => new AreaSample(patch.Unit, MapLines.Round(positions[i]), patch.AreaKm2)),
        ];
    }

    private static IEnumerable<string> PositionWarnings(IPoint point, Snap snap, double areaKm2)
    {
        if (point.AreaKm2 is { } publishedKm2 && RelativeError(areaKm2, publishedKm2) > ToleratedAreaError)
        {
            var errorPct = RelativeError(areaKm2, publishedKm2) * 100;
            var isLarger = areaKm2 > publishedKm2;
            var comparison = isLarger ? "more" : "less";
            var advice = isLarger
                ? "Check its position, or keep a closed basin out with `sinks:` or `outline:`."
                : "Check its position and the terrain's extent.";
            yield return $"{point.Id} drains {areaKm2:0.#} km² on the terrain, which is {errorPct:0} % "
                + $"{comparison} than its published {publishedKm2:0.#} km². {advice}";
        }
        if (snap.OtherStreamKm2 is { } otherKm2)
        {
            yield return $"{point.Id} was put on a stream of {areaKm2:0.#} km², close to one of {otherKm2:0.#} km². "
                + "Give its `area_km2` to settle which.";
        }
    }

    private static string? EdgeWarning(Delineation units, List<Station> stations)
    {
        var edgeUnits = Enumerable.Range(0, units.Tree.Count).Where(units.TouchesEdge).ToList();
        var affected = stations.FindAll(station =>
            edgeUnits.Exists(unit => units.Tree.DrainsThrough(unit, station.Reach))
        );
        if (affected.Count == 0)
        {
            return null;
        }
        var names = string.Join(", ", affected.Take(MaxStationsNamed).Select(station => station.Id));
        var others = affected.Count > MaxStationsNamed ? " and others" : "";
        return $"the catchment of {names}{others} touches the grid's edge or a hole in its data, "
            + "so part of it may be missing. Use a larger terrain, or fill its holes with gdal_fillnodata.";
    }

    private static double RelativeError(double value, double reference) => Math.Abs(value / reference - 1);

    /// <summary>Each unit's curve number, from a setting that is either a number or the path of a raster.</summary>
    private static double[] ReadCurveNumbers(FilePath setting, Footprint footprint)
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
        if (float.IsNaN(means[0]))
        {
            throw new InputException(
                $"{setting.Full}: most of the basin has no curve number between 0 and 100. Check the raster."
            );
        }
        return Array.ConvertAll(means, mean => (double)mean);
    }
}
