using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>Which of a NetCDF variable's dimensions are horizontal, and how a basin lies on them.</summary>
/// <param name="XDimension">The index of the dimension that counts columns or stations.</param>
/// <param name="YDimension">The index of the dimension that counts rows, which stations lack.</param>
/// <param name="Weights">The basin's weights on the grid.</param>
/// <param name="SpacingDeg">The size of a cell; NaN for a single cell or a grid that is not in degrees.</param>
internal sealed record CfHorizontalGrid(
    int XDimension,
    int YDimension,
    AreaWeights Weights,
    double SpacingDeg = double.NaN
)
{
    // A lone cell, as in a download for one point, is taken to be as wide as those of the coarsest common grid.
    private const double LoneCellDeg = 0.5;
    private const double LoneCellM = 50_000;

    /// <summary>A station that lies farther than this from a basin says too little of its weather.</summary>
    private const double StationReachKm = 50;

    public const int NoDimension = -1;

    public static CfHorizontalGrid Find(string path, NetCdf file, NetCdfVariable data, Footprint footprint)
    {
        var lon = FindAxis(file, data, IsLongitude);
        var lat = FindAxis(file, data, IsLatitude);
        if (lon is not null && lat is not null)
        {
            return FromAxes(path, lon, lat, Crs.Wgs84, footprint);
        }

        var x = FindAxis(file, data, axis => IsProjectedAxis(axis, letter: "x", otherNames: ["e", "easting"]));
        var y = FindAxis(file, data, axis => IsProjectedAxis(axis, letter: "y", otherNames: ["n", "northing"]));
        if (x is not null && y is not null && ProjectionOf(data) is { } projection)
        {
            return FromAxes(path, x, y, projection, footprint);
        }

        // Rotated and otherwise curved grids give every cell's position.
        var lats = FindCellPositions(file, data, IsLatitude);
        var lons = FindCellPositions(file, data, IsLongitude);
        if (lats is not null && lons is not null)
        {
            return FromCellPositions(path, data, lats, lons, footprint);
        }

        if (x is not null && y is not null && footprint.Crs is not null)
        {
            return FromAxes(path, x, y, footprint.Crs, footprint);
        }
        return FromStations(path, file, data, footprint)
            ?? throw new InputException(
                $"{path}: {data.Name} has no latitude and longitude, and no coordinate system. Add them, "
                    + "or a grid_mapping."
            );
    }

    private static bool IsLongitude(NetCdfVariable variable) =>
        IsInDegrees(variable, direction: "_e") || variable.Name.ToLowerInvariant() is "lon" or "longitude";

    private static bool IsLatitude(NetCdfVariable variable) =>
        IsInDegrees(variable, direction: "_n") || variable.Name.ToLowerInvariant() is "lat" or "latitude";

    /// <summary>Recognises units such as degrees_east and degree_N.</summary>
    private static bool IsInDegrees(NetCdfVariable variable, string direction) =>
        variable.Unit.StartsWith("degree", StringComparison.Ordinal)
        && variable.Unit.Contains(direction, StringComparison.OrdinalIgnoreCase);

    private static bool IsProjectedAxis(NetCdfVariable axis, string letter, string[] otherNames)
    {
        var name = axis.Name.ToLowerInvariant();
        return name == letter
            || otherNames.Contains(name)
            || axis.Attribute("axis").Equals(letter, StringComparison.OrdinalIgnoreCase)
            || axis.Attribute("standard_name").Replace(' ', '_') == $"projection_{letter}_coordinate";
    }

    private static Crs? ProjectionOf(NetCdfVariable data)
    {
        var crs = data.ReadCrs();
        var isProjected = crs?.MetresPerUnit() is not null;
        return isProjected ? crs : null;
    }

    private static Axis? FindAxis(NetCdf file, NetCdfVariable data, Func<NetCdfVariable, bool> matches)
    {
        foreach (var (index, dimension) in data.Dimensions.Index())
        {
            if (file[dimension.Name] is { } coordinates && matches(coordinates))
            {
                return new Axis(index, coordinates);
            }
        }
        return null;
    }

    private static NetCdfVariable? FindCellPositions(
        NetCdf file,
        NetCdfVariable data,
        Func<NetCdfVariable, bool> matches
    ) =>
        file.Variables.Find(variable =>
            matches(variable) && variable.Dimensions.Length == 2 && variable.Dimensions.All(data.Dimensions.Contains)
        );

    /// <summary>
    /// Each point takes its nearest station. Returns null unless the file gives each station's position.
    /// </summary>
    private static CfHorizontalGrid? FromStations(string path, NetCdf file, NetCdfVariable data, Footprint footprint)
    {
        var positions = file.Variables.FindAll(variable =>
            variable.Dimensions.Length <= 1 && variable.Dimensions.All(data.Dimensions.Contains)
        );
        if (
            positions.Find(IsLatitude) is not { } lats
            || positions.Find(IsLongitude) is not { } lons
            || !lats.Dimensions.SequenceEqual(lons.Dimensions)
        )
        {
            return null;
        }

        var stations = lats.Read()
            .Zip(lons.Read(), (lat, lon) => new GeoPoint(lat, Math.IEEERemainder(lon, 360)))
            .ToList();

        CellIndex? Nearest(GeoPoint point)
        {
            var inReach = stations
                .Select(station => station.DistanceKm(point))
                .Index()
                .Where(station => station.Item <= StationReachKm)
                .ToList();
            return inReach.Count > 0 ? new CellIndex(inReach.MinBy(station => station.Item).Index, Row: 0) : null;
        }

        var weights = footprint.WeightsOn(path, gridKey: string.Join(';', stations), points =>
            Array.ConvertAll(points, Nearest)
        );
        var dimension = lats.Dimensions is [var counted] ? Array.IndexOf(data.Dimensions, counted) : NoDimension;
        return new CfHorizontalGrid(dimension, NoDimension, weights);
    }

    private static CfHorizontalGrid FromCellPositions(
        string path,
        NetCdfVariable data,
        NetCdfVariable lats,
        NetCdfVariable lons,
        Footprint footprint
    )
    {
        var latsDeg = lats.Read();
        var lonsDeg = lons.Read();
        var rows = lats.Dimensions[0];
        var columns = lats.Dimensions[1];
        var gridKey = (columns.Size, latsDeg.Length, latsDeg.Sum(), lonsDeg.Sum());
        var weights = footprint.WeightsOn(path, gridKey, new CurvilinearGrid(latsDeg, lonsDeg, columns.Size).Locate);
        return new CfHorizontalGrid(
            Array.IndexOf(data.Dimensions, columns),
            Array.IndexOf(data.Dimensions, rows),
            weights
        );
    }

    private static CfHorizontalGrid FromAxes(string path, Axis x, Axis y, Crs crs, Footprint footprint)
    {
        var xs = x.ReadCentres();
        var ys = y.ReadCentres();
        var isInDegrees = crs == Crs.Wgs84;
        var spacing = Spacing(xs.Length > 1 ? xs : ys);
        var defaultWidth = isInDegrees ? LoneCellDeg : LoneCellM;
        var loneCellWidth = double.IsNaN(spacing) ? defaultWidth : spacing;

        var gridKey = (crs, string.Join(',', xs), string.Join(',', ys));
        var weights = footprint.WeightsOn(path, gridKey, points => Array.ConvertAll(crs.FromLatLon(points), Locate));
        return new CfHorizontalGrid(x.Dimension, y.Dimension, weights, isInDegrees ? spacing : double.NaN);

        CellIndex? Locate(MapPoint point)
        {
            var column = FindCell(xs, point.X, loneCellWidth, isLongitude: isInDegrees);
            var row = FindCell(ys, point.Y, loneCellWidth, isLongitude: false);
            return column >= 0 && row >= 0 ? new CellIndex(column, row) : null;
        }
    }

    private static double Spacing(double[] centres) =>
        centres.Length > 1 ? Math.Abs(centres[1] - centres[0]) : double.NaN;

    /// <summary>Finds the cell that holds a coordinate, or -1. An axis may run either way and be uneven.</summary>
    private static int FindCell(double[] centres, double coordinate, double loneCellWidth, bool isLongitude)
    {
        // A little over a half, so that rounding cannot lose a point on the edge between two cells.
        const double MaxDistanceInCells = 0.501;
        if (centres.Length == 0)
        {
            return -1;
        }
        var nearest = 0;
        for (var i = 1; i < centres.Length; i++)
        {
            if (Distance(centres[i], coordinate) < Distance(centres[nearest], coordinate))
            {
                nearest = i;
            }
        }
        var centre = centres[nearest];
        var previous = centres[Math.Max(nearest - 1, 0)];
        var next = centres[Math.Min(nearest + 1, centres.Length - 1)];
        var width = centres.Length == 1 ? loneCellWidth : Math.Max(Distance(centre, previous), Distance(centre, next));
        return Distance(centre, coordinate) <= MaxDistanceInCells * width ? nearest : -1;

        double Distance(double a, double b) => Math.Abs(isLongitude ? Math.IEEERemainder(a - b, 360) : a - b);
    }

    /// <summary>The index of one of the data's dimensions, with the variable that gives its coordinates.</summary>
    private sealed record Axis(int Dimension, NetCdfVariable Coordinates)
    {
        /// <summary>Kilometres are converted to metres.</summary>
        public double[] ReadCentres()
        {
            var centres = Coordinates.Read();
            return Coordinates.Unit == "km" ? Array.ConvertAll(centres, km => km * 1000) : centres;
        }
    }
}
