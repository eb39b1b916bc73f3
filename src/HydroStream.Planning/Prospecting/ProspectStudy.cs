using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;
using HydroStream.Siting;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;
using NetTopologySuite.Geometries;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace HydroStream.Planning.Prospecting;

/// <summary>Searches a terrain's rivers for hydropower schemes, and chooses the best of them.</summary>
internal sealed class ProspectStudy
{
    private readonly RoutedTerrain _land;
    private readonly Crs _localCrs;
    private readonly LayerReader _layers;

    /// <summary>The river from each node to the next one downstream.</summary>
    private readonly Geometry[] _riverLinks;

    public ProspectStudy(
        RoutedTerrain land,
        FlowSource flow,
        ProspectSettings settings,
        IEnumerable<GeoPoint> existingIntakes
    )
    {
        _land = land;
        Doubts = new CatchmentDoubts(land);
        Flow = flow;
        Settings = settings;
        Rivers = ExtractRivers();
        Positions = land.CellCentresToLatLon(Rivers.Nodes.Select(node => node.Cell));
        _localCrs = CentredProjection(land);
        _layers = new LayerReader(land, _localCrs);
        LocalPositions = Array.ConvertAll(_localCrs.FromLatLon(Positions), point => new Coordinate(point.X, point.Y));
        _riverLinks = [.. Enumerable.Range(0, Rivers.Count).Select(LinkBelow)];
        Segments = Knickpoints.Find(Rivers, settings);
        Conditions = AssessNodes(existingIntakes);

        var grid = ReadPowerGrid();
        var (feasible, rejections) = new SchemeSearch(Rivers, Conditions, grid, settings).Run();
        Rejections = rejections;
        PairsTried = feasible.Count + rejections.Values.Sum();
        Chosen = Describe(SchemeSelection.Choose(feasible, Rivers, LocalPositions, grid, settings, rejections));
    }

    public CatchmentDoubts Doubts { get; }

    public ProspectSettings Settings { get; }

    public FlowSource Flow { get; }

    public RiverNetwork Rivers { get; }

    /// <summary>The latitude and longitude of each node.</summary>
    public GeoPoint[] Positions { get; }

    /// <summary>The position of each node in metres east and north of the terrain's middle.</summary>
    public Coordinate[] LocalPositions { get; }

    public List<StreamSegment> Segments { get; }

    public NodeConditions[] Conditions { get; }

    /// <summary>The number of pairs of an intake and a powerhouse that were tried.</summary>
    public int PairsTried { get; }

    public Dictionary<RejectionReason, int> Rejections { get; }

    public List<ChosenScheme> Chosen { get; }

    /// <summary>The chosen schemes without those that are in doubt, unless the user keeps them.</summary>
    public List<ChosenScheme> Ranked => Chosen.FindAll(site => Settings.KeepDoubtful || site.Doubt is null);

    public List<string> Warnings { get; } = [];

    /// <summary>Distances in this projection are true around the terrain's middle, whatever the DEM's own is.</summary>
    private static Crs CentredProjection(RoutedTerrain land)
    {
        var grid = land.File.Grid;
        var middle = land.CellCentresToLatLon([grid.Cell(grid.Width / 2, grid.Height / 2)])[0];
        return new Crs($"+proj=aeqd +lat_0={middle.Lat} +lon_0={middle.Lon} +datum=WGS84 +units=m");
    }

    private RiverNetwork ExtractRivers()
    {
        var drainage = _land.Drainage;
        var elevationM = drainage.ElevationM
            ?? throw new InputException("`prospect` needs heights: a terrain with a `dem`, not flow directions.");
        bool IsRiver(int cell) =>
            drainage.AreaKm2[cell] >= Settings.StreamKm2 && drainage.OwnAreaKm2(cell) > 0 && Flow.Covers(cell);
        return RiverNetwork.Extract(drainage, elevationM, IsRiver);
    }

    private Geometry LinkBelow(int node)
    {
        var downstream = Rivers.Nodes[node].Downstream;
        return downstream < 0
            ? new Point(LocalPositions[node])
            : new LineString([LocalPositions[node], LocalPositions[downstream]]);
    }

    private PowerGrid ReadPowerGrid()
    {
        var features = Settings
            .Grid.SelectMany(path => _layers.Read(path, field: "spare_kw"))
            .Select(line => new GridFeature(line.Shape, line.Value));
        return new PowerGrid([.. features], LocalPositions, Settings.GridKm);
    }

    private NodeConditions[] AssessNodes(IEnumerable<GeoPoint> existingIntakes)
    {
        var intakes = new MapLayer(_localCrs.FromLatLon(existingIntakes).Select(point => new Point(point.X, point.Y)));
        var plantNodes = Settings.ExistingPlants.SelectMany(NodesTouching).ToHashSet();
        var damNodes = Settings.Dams.SelectMany(NodesTouching).ToHashSet();
        var forbiddenNodes = Settings.Forbid.SelectMany(NodesTouching).ToHashSet();
        var knickpointNodes = Segments.Where(PassesKnickpointFilter).SelectMany(segment => segment.Nodes).ToHashSet();

        RejectionReason? ExclusionAt(int node)
        {
            if (plantNodes.Contains(node) || intakes.IsWithin(_riverLinks[node], Settings.BufferM))
            {
                return RejectionReason.ExistingPlant;
            }
            if (damNodes.Contains(node))
            {
                return RejectionReason.DamOrReservoir;
            }
            return forbiddenNodes.Contains(node) ? RejectionReason.ForbiddenArea : null;
        }

        var conditions = new NodeConditions[Rivers.Count];
        for (var node = 0; node < conditions.Length; node++)
        {
            var passesFilter = Settings.Knickpoints == KnickpointFilter.None || knickpointNodes.Contains(node);
            conditions[node] = new NodeConditions(
                Flow.CurveAt(Rivers.Nodes[node].Cell),
                ExclusionAt(node),
                passesFilter
            );
        }
        return conditions;
    }

    private bool PassesKnickpointFilter(StreamSegment segment) =>
        Settings.Knickpoints switch
        {
            KnickpointFilter.Steepness => segment.IsAnomaly,
            KnickpointFilter.Outstanding => segment.IsOutstanding,
            KnickpointFilter.SlopeBreak => segment.IsSlopeBreak,
            KnickpointFilter.Both => segment.IsAnomaly && segment.IsSlopeBreak,
            _ => segment.IsAnomaly || segment.IsSlopeBreak,
        };

    private List<ChosenScheme> Describe(List<Scheme> schemes)
    {
        var roads = new MapLayer(Settings.Roads.SelectMany(path => _layers.Read(path)).Select(road => road.Shape));
        var flagLayers = Settings
            .Flag.Select(path => new FlagLayer(Path.GetFileNameWithoutExtension(path.Full), NodesTouching(path)))
            .ToList();
        if (schemes.Count == 0)
        {
            return [];
        }

        string? DoubtOf(Scheme scheme) => Doubts.At(Rivers.Nodes[scheme.Intake].Cell);

        var soundFirst = schemes.OrderBy(scheme => !Settings.KeepDoubtful && DoubtOf(scheme) is not null);
        var chosen = new List<ChosenScheme>();
        foreach (var (index, scheme) in soundFirst.Index())
        {
            var stretch = Rivers.Stretch(scheme.Intake, scheme.Powerhouse);
            var intakeCell = Rivers.Nodes[scheme.Intake].Cell;
            var flags = flagLayers.Where(layer => layer.Nodes.Overlaps(stretch)).Select(layer => layer.Name).ToList();
            if (Flow.FlagAt(intakeCell) is { } flowFlag)
            {
                flags.Add(flowFlag);
            }
            if (Doubts.TouchesEdge(intakeCell))
            {
                flags.Add("catchment reaches the DEM's edge");
            }
            if (DoubtOf(scheme) is { } doubt)
            {
                flags.Add(doubt);
            }

            double? roadKm =
                roads.Items.Count > 0
                    ? roads.Nearest(LocalPositions[scheme.Powerhouse]).DistanceM / UnitFactors.MetresPerKm
                    : null;
            var design = scheme.DesignPlant(Settings);
            var flow = Conditions[scheme.Intake].Flow;
            chosen.Add(
                new ChosenScheme(Rank: index + 1, scheme, design, flow, stretch, roadKm, flags)
                {
                    Doubt = DoubtOf(scheme),
                }
            );
        }
        return chosen;
    }

    /// <summary>
    /// Finds the nodes whose link downstream meets a polygon of the file, or comes near one of its points or lines.
    /// It adds a warning if there are none.
    /// </summary>
    private HashSet<int> NodesTouching(FilePath path)
    {
        var shapes = _layers.Read(path).ConvertAll(feature => feature.Shape);
        var areas = new MapLayer(shapes.Where(IsArea));
        var pointsAndLines = new MapLayer(shapes.Where(shape => !IsArea(shape)));
        bool Touches(Geometry link) => areas.IsWithin(link, 0) || pointsAndLines.IsWithin(link, Settings.BufferM);

        var nodes = Enumerable.Range(0, Rivers.Count).Where(node => Touches(_riverLinks[node])).ToHashSet();
        if (nodes.Count == 0)
        {
            Warnings.Add($"{path.Written} touches no river of the terrain. If it should, check its coordinate system.");
        }
        return nodes;
    }

    private static bool IsArea(Geometry shape) => shape.Dimension == NetTopologySuite.Geometries.Dimension.Surface;

    /// <summary>A GIS file whose name becomes a flag of every scheme that includes one of these nodes.</summary>
    private sealed record FlagLayer(string Name, HashSet<int> Nodes);
}
