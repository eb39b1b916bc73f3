using HydroStream.Configuration;
using HydroStream.Feeds.Dem;
using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Terrain;
using HydroStream.Storage.Documents;

namespace HydroStream.FirstUse;

/// <summary>The catchment above an owner's point on the map, as the service will find it.</summary>
internal sealed class FoundCatchment
{
    /// <summary>A point this close to a stream was put on it on purpose.</summary>
    private const double OnStreamM = 50;

    /// <summary>A point from a map or a telephone can be this far from the river as the DEM draws it.</summary>
    private const double NearM = 300;

    /// <summary>A stream counts as a side channel of a river that drains this many times its area.</summary>
    private const double SideChannelRatio = 20;

    /// <summary>Areas that differ by this factor belong to different streams.</summary>
    private const double OtherStreamRatio = 1.25;

    /// <summary>A doubt about less than this share of the area is not worth a warning.</summary>
    private const double NotableShare = 0.03;

    private const double SmallestStreamKm2 = 1;

    private readonly RoutedTerrain _land;
    private readonly int _outlet;
    private readonly HashSet<int> _cells;

    private FoundCatchment(RoutedTerrain land, SiteSettings given, SiteSettings site)
    {
        _land = land;
        _outlet = land.SnapToRiver(site).Cell;
        _cells = [.. land.Drainage.Catchment([_outlet])];
        Given = given;
        Site = site;
        HeightsM = [.. _cells.Select(cell => land.File.Values[cell]).Order()];
    }

    /// <summary>The site where the owner put it.</summary>
    public SiteSettings Given { get; }

    /// <summary>The site at a position from which the service finds this catchment.</summary>
    public SiteSettings Site { get; }

    /// <summary>The height of every cell, lowest first.</summary>
    public float[] HeightsM { get; }

    public double AreaKm2 => _land.Drainage.AreaKm2[_outlet];

    public GeoPoint Intake => PositionOf(_outlet);

    public double IntakeHeightM => _land.File.Values[_outlet];

    public double MovedM => Intake.DistanceKm(Given.Locate(terrain: null)) * UnitFactors.MetresPerKm;

    /// <summary>The lowest level to which water could fall: the sea's, or that of land below it.</summary>
    public double BaseLevelM => Math.Min(0, _land.File.Values.Where(float.IsFinite).Min());

    public static FoundCatchment Find(SiteSettings given, CopernicusTiles tiles)
    {
        FoundCatchment At(SiteSettings site) =>
            new(new CopernicusTerrain(new TerrainSettings(), [site], tiles).Load(_ => { }), given, site);

        var nearest = At(given);
        var river = nearest.NearestStream(SideChannelRatio * nearest.AreaKm2, double.PositiveInfinity);
        if (nearest.MovedM <= OnStreamM || river is null)
        {
            return nearest;
        }
        var onRiver = nearest.PositionOf(river.Value);
        return At(given with { Lat = onRiver.Lat, Lon = onRiver.Lon });
    }

    public IEnumerable<string> Warnings()
    {
        if (_cells.Any(_land.Drainage.Flow.BordersNoData))
        {
            yield return "the catchment runs into land where the DEM has no data, so it may not be whole: part of it "
                + "may be missing, and its area too small. If the outline looks cut, give --area-km2 instead.";
        }
        if (AreaKm2 < SmallestStreamKm2)
        {
            yield return $"only {AreaKm2:0.##} km² drain to this point, so it may not be on your river. Check it.";
        }
        if (NearestStream(OtherStreamRatio * AreaKm2, double.PositiveInfinity) is { } larger)
        {
            yield return OtherStream("a larger river", larger);
        }
        var notableKm2 = Math.Max(SmallestStreamKm2, AreaKm2 / SideChannelRatio);
        if (NearestStream(notableKm2, AreaKm2 / OtherStreamRatio) is { } smaller)
        {
            yield return OtherStream("a smaller stream", smaller);
        }
        var hollows = Hollow.Among(_cells, _land.Drainage, _land.File.Values, _land.FilledM ?? []);
        foreach (var hollow in hollows.Where(hollow => hollow.DrainedKm2 >= NotableShare * AreaKm2))
        {
            var floor = PositionOf(hollow.Floor);
            yield return $"{hollow.DrainedKm2:0.0} km² of the catchment drain into a closed hollow, "
                + $"{hollow.DepthM:0} m deep. If that water leaves underground and never reaches your river, "
                + $"add to `terrain`: sinks: [{{ lat: {floor.Lat}, lon: {floor.Lon} }}]";
        }
    }

    public CatchmentMap ToMap()
    {
        var areaKm2 = _land.Drainage.AreaKm2;
        var otherCells = Enumerable
            .Range(0, areaKm2.Length)
            .Where(cell => areaKm2[cell] >= AreaKm2 / SideChannelRatio && !_cells.Contains(cell))
            .Append(_outlet);
        List<RiverLine> others = MapLines.Rivers(_land, AreaKm2, [.. otherCells]);
        var streams = MapLines.Rivers(_land, AreaKm2, _cells);
        return new CatchmentMap(MapLines.Outlines(_land, _cells), streams, others, Given.Locate(null), Intake, AreaKm2);
    }

    private string OtherStream(string what, int cell)
    {
        var position = PositionOf(cell);
        var distanceM = position.DistanceKm(Given.Locate(terrain: null)) * UnitFactors.MetresPerKm;

        // Only this catchment was made whole, so the other may go on beyond the grid.
        var atLeast = _cells.Contains(cell) ? "" : "at least ";
        return $"{what}, of {atLeast}{_land.Drainage.AreaKm2[cell]:0.0} km², passes {distanceM:0} m from your point. "
            + $"If your intake is on that one, use --lat {position.Lat} --lon {position.Lon}";
    }

    /// <summary>The cell nearest to the owner's point among those close by that drain an area in a range.</summary>
    private int? NearestStream(double fromKm2, double toKm2)
    {
        var areaKm2 = _land.Drainage.AreaKm2;
        var position = RoutedTerrain.Locate(_land.File, Given, Given.Id);
        return _land
            .Drainage.Grid.CellsWithin(position.Column, position.Row, NearM)
            .Where(near => areaKm2[near.Cell] >= fromKm2 && areaKm2[near.Cell] <= toKm2)
            .OrderBy(near => near.DistanceM)
            .Select(near => (int?)near.Cell)
            .FirstOrDefault();
    }

    private GeoPoint PositionOf(int cell)
    {
        var centre = _land.File.CellCentre(cell);
        return MapLines.Round(new GeoPoint(centre.Y, Math.IEEERemainder(centre.X, 360)));
    }
}
