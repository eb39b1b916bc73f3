using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>Which of a NetCDF variable's dimensions are horizontal, and how a basin lies on them.</summary>
internal sealed record CfPlane(int X, int Y, AreaWeights Weights, double SpacingDeg = double.NaN)
{
    public static CfPlane Of(string path, NetCdf file, NetCdfVariable data, Footprint footprint)
    {
        int Axis(Func<NetCdfVariable, bool> fits) =>
            Array.FindIndex(data.Dimensions, d => file[d.Name] is { } axis && fits(axis));
        static bool IsLon(NetCdfVariable v) =>
            v.Unit.StartsWith("degree", StringComparison.Ordinal)
                && v.Unit.Contains("_e", StringComparison.OrdinalIgnoreCase)
            || v.Name.ToLowerInvariant() is "lon" or "longitude";
        static bool IsLat(NetCdfVariable v) =>
            v.Unit.StartsWith("degree", StringComparison.Ordinal)
                && v.Unit.Contains("_n", StringComparison.OrdinalIgnoreCase)
            || v.Name.ToLowerInvariant() is "lat" or "latitude";

        if ((Axis(IsLon), Axis(IsLat)) is (>= 0 and var lon, >= 0 and var lat))
        {
            return OnAxes(lon, lat, Crs.Wgs84);
        }
        var (x, y) = (Axis(v => Is(v, "x", "e", "easting")), Axis(v => Is(v, "y", "n", "northing")));
        if (x >= 0 && y >= 0 && data.Crs() is { } stated && stated.MetresPerUnit() is not null)
        {
            return OnAxes(x, y, stated);
        }

        // Rotated and otherwise curved grids give every cell's position.
        NetCdfVariable? Positions(Func<NetCdfVariable, bool> fits) =>
            file.Variables.Find(v => fits(v) && v.Dimensions.Length == 2 && v.Dimensions.All(data.Dimensions.Contains));
        if (Positions(IsLat) is { } lats && Positions(IsLon) is { } lons)
        {
            var (latsDeg, lonsDeg, width) = (lats.Read(), lons.Read(), lats.Dimensions[1].Size);
            var key = (width, latsDeg.Length, latsDeg.Sum(), lonsDeg.Sum());
            return new(
                Array.IndexOf(data.Dimensions, lats.Dimensions[1]),
                Array.IndexOf(data.Dimensions, lats.Dimensions[0]),
                footprint.On(path, key, points => NearestCells.Find(latsDeg, lonsDeg, width, points))
            );
        }
        return x >= 0 && y >= 0 && footprint.Crs is not null
            ? OnAxes(x, y, footprint.Crs)
            : throw new InputException(
                $"{path}: {data.Name} has no latitude and longitude, and no coordinate system. Add them, or a grid_mapping."
            );

        CfPlane OnAxes(int xAt, int yAt, Crs crs)
        {
            double[] Centres(int at) =>
                file[data.Dimensions[at].Name] is { } axis
                    ? Array.ConvertAll(axis.Read(), v => axis.Unit == "km" ? v * 1000 : v)
                    : [];
            var (xs, ys, inDegrees) = (Centres(xAt), Centres(yAt), crs == Crs.Wgs84);
            var spacing =
                xs.Length > 1 ? Math.Abs(xs[1] - xs[0])
                : ys.Length > 1 ? Math.Abs(ys[1] - ys[0])
                : double.NaN;
            // A lone cell, as in a download for one point, is taken to be as wide as the coarsest common grid.
            var lone = double.IsNaN(spacing) ? (inDegrees ? 0.5 : 50_000) : spacing;
            var weights = footprint.On(path, (crs, string.Join(',', xs), string.Join(',', ys)), points =>
                Array.ConvertAll(crs.FromGlobe(points), p =>
                    (Nearest(xs, p.X, lone, inDegrees), Nearest(ys, p.Y, lone, false)) is (>= 0, >= 0) cell
                        ? cell
                        : ((int, int)?)null
                )
            );
            return new(xAt, yAt, weights, inDegrees ? spacing : double.NaN);
        }
    }

    private static bool Is(NetCdfVariable axis, params string[] names) =>
        names.Contains(axis.Name.ToLowerInvariant())
        || axis.Attribute("axis").Equals(names[0], StringComparison.OrdinalIgnoreCase)
        || axis.Attribute("standard_name").Replace(' ', '_') == $"projection_{names[0]}_coordinate";

    /// <summary>The index of the cell that holds a coordinate, or -1. Axes may run either way and be unevenly spaced.</summary>
    private static int Nearest(double[] centres, double coordinate, double loneWidth, bool wraps)
    {
        double Distance(double a, double b) => Math.Abs(wraps ? Math.IEEERemainder(a - b, 360) : a - b);

        var best = 0;
        for (var i = 1; i < centres.Length; i++)
        {
            best = Distance(centres[i], coordinate) < Distance(centres[best], coordinate) ? i : best;
        }
        var width =
            centres.Length < 2
                ? loneWidth
                : Math.Max(
                    Distance(centres[best], centres[Math.Max(best - 1, 0)]),
                    Distance(centres[best], centres[Math.Min(best + 1, centres.Length - 1)])
                );
        return centres.Length > 0 && Distance(centres[best], coordinate) <= 0.501 * width ? best : -1;
    }
}
